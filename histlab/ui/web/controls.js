// Native inputs that follow the hand. Each shows what the hand last set, not what was last answered.

import { add, same, set } from "./dom.js";

/** @param {HTMLElement} parent @param {string} text @param {(on: boolean) => void} changed */
export function toggle(parent, text, changed) {
  const label = add(parent, "label", { className: "hl-switch" });
  const input = add(label, "input", { type: "checkbox", role: "switch" });
  input.onchange = () => changed(input.checked);
  add(label, "span", { textContent: text });
  return { label, input };
}

/** A label above a control's inputs. */
export class Labelled {
  part = /** @type {Control} */ ({});

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-control" });
    this.label = add(this.root, "label", { htmlFor: `hl-${Math.random()}` });
  }

  /** @param {Control} part */
  update(part) {
    const value = this.board.settings[part.key], isNew = !same(part, this.part);
    this.part = part;
    set(this.label, { textContent: part.label });
    // Writing an unchanged value would undo a drag or typing that is still under way.
    if (!isNew && same(value, this.value)) return;
    this.value = value;
    this.show(value);
  }

  /** @param {Untyped} _value */
  show(_value) {}

  /** @param {unknown} value */
  give(value) {
    this.value = value;
    this.board.change({ [this.part.key]: value });
  }
}

/** One thumb, or two for a range. */
export class Slider extends Labelled {
  output = add(this.root, "span", { className: "hl-value" });
  track = add(this.root, "div", { className: "hl-track" });
  /** @type {HTMLInputElement[]} */ inputs = [];

  /** @param {number | number[]} value */
  show(value) {
    const { label, low, high, step } = this.part, ends = [value].flat();
    ends.forEach((end, k) => {
      this.inputs[k] ??= add(this.track, "input", { type: "range", oninput: () => this.moved() });
      const name = ends.length > 1 ? `${label}: ${k ? "to" : "from"}` : label;
      const id = this.label.htmlFor + "-".repeat(k);
      Object.assign(this.inputs[k], { id, ariaLabel: name, min: low, max: high, step, value: end });
    });
    this.paint(ends);
  }

  moved() {
    const ends = this.inputs.map((input) => input.valueAsNumber).sort((a, b) => a - b);
    this.paint(ends);
    this.give(ends.length > 1 ? ends : ends[0]);
  }

  /** @param {number[]} ends */
  paint(ends) {
    const { low, high } = this.part, [from, to] = [low, ...ends].slice(-2).map((end) => (100 * (end - low)) / (high - low));
    this.track.style.cssText = `--from: ${from}%; --to: ${to}%`;
    this.output.textContent = ends.join(" to ");
  }
}

/** A whole number, which may be left out if it has `empty` to say. */
export class Field extends Labelled {
  input = add(this.root, "input", { type: "number", id: this.label.htmlFor, oninput: () => this.typed() });
  error = add(this.root, "div", { role: "alert", hidden: true });

  /** @param {number | null} value */
  show(value) {
    const { low, high, empty = "" } = this.part;
    Object.assign(this.input, { min: low, max: high, placeholder: empty, required: !empty, value: value ?? "" });
    this.complain("");
  }

  typed() {
    const { input, part } = this, isValid = input.validity.valid;
    this.complain(isValid ? "" : `Use a whole number from ${part.low} to ${part.high}.`);
    if (isValid) this.give(input.value === "" ? null : input.valueAsNumber);
  }

  /** @param {string} text */
  complain(text) {
    set(this.error, { hidden: !text, className: text && "hl-message error", textContent: text });
  }
}

export class TextBox extends Labelled {
  input = add(this.root, "textarea", { id: this.label.htmlFor, rows: 4, onchange: () => this.give(this.input.value) });

  /** @param {string} value */
  show(value) {
    this.input.value = value;
    this.input.onkeydown = ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) this.give(this.input.value);
    };
  }
}

/** A button that changes a setting. */
export class Offer {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "button", { className: "hl-button" });
  }

  /** @param {{ label: string, key: string, value: unknown }} part */
  update({ label, key, value }) {
    set(this.root, { textContent: label });
    this.root.onclick = () => this.board.change({ [key]: value });
  }
}

export class Pixel {
  shape = [1, 1];

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-pixel" });
    this.fields = [new Field(this.root, board), new Field(this.root, board)];
    add(this.root, "button", { className: "hl-button", textContent: "Previous pixel", onclick: () => this.move(-1) });
    add(this.root, "button", { className: "hl-button", textContent: "Next pixel", onclick: () => this.move(1) });
  }

  /** @param {{ shape: number[] }} part */
  update({ shape }) {
    this.shape = shape;
    this.fields[0].update({ label: "Row", key: "row", low: 1, high: shape[0] });
    this.fields[1].update({ label: "Column", key: "column", low: 1, high: shape[1] });
  }

  /** @param {number} by */
  move(by) {
    const { row, column } = this.board.settings, [height, width] = this.shape;
    const place = ((Number(row) - 1) * width + Number(column) - 1 + by + height * width) % (height * width);
    this.board.change({ row: Math.floor(place / width) + 1, column: (place % width) + 1 });
    this.update(this);
  }
}
