// Native inputs that follow the hand. Each shows what the hand last set, not what was last answered.

import { add, same, set } from "./dom.js";
import { placeOf, readValue, trackOf, valueAt, widthOf } from "./scale.js";

/** @type {Record<string, number>} */
const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/** @param {HTMLElement} parent @param {string} text @param {(on: boolean) => void} changed */
export function toggle(parent, text, changed) {
  const label = add(parent, "label", { className: "hl-switch" });
  const input = add(label, "input", { type: "checkbox", role: "switch" });
  input.onchange = () => changed(input.checked);
  add(label, "span", { textContent: text });
  return { label, input };
}

/** @param {HTMLElement} error @param {string} text */
function complain(error, text) {
  set(error, { hidden: !text, className: text && "hl-message error", textContent: text });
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

/** One thumb, or two for a range, each with a field in which its value can be typed. */
export class Slider extends Labelled {
  values = add(this.root, "span", { className: "hl-value" });
  track = add(this.root, "div", { className: "hl-track" });
  error = add(this.root, "div", { id: `${this.label.htmlFor}-error`, role: "alert", hidden: true });
  /** @type {HTMLInputElement[]} */ thumbs = [];
  /** @type {HTMLInputElement[]} */ fields = [];
  /** @type {number[]} Each thumb's value. A typed one can lie between the places where a thumb stops. */ ends = [];

  /** Thumbs may pass each other. */
  get ordered() {
    return this.ends.toSorted((a, b) => a - b);
  }

  /** @param {number | number[]} value */
  show(value) {
    const { label, low, whole } = /** @type {import("./scale.js").Scale} */ (this.part);
    // A phone's number pads have no minus sign.
    const inputMode = low < 0 ? "text" : whole ? "numeric" : "decimal";
    this.ends = [value].flat();
    this.ends.forEach((end, k) => {
      if (!this.thumbs[k]) this.addEnd(k);
      const name = this.ends.length > 1 ? `${label}: ${k ? "to" : "from"}` : label;
      Object.assign(this.thumbs[k], { ariaLabel: name, ...trackOf(this.part), value: placeOf(this.part, end) });
      Object.assign(this.fields[k], { ariaLabel: `Exact value: ${name}`, inputMode });
    });
    this.paint();
  }

  /** @param {number} k */
  addEnd(k) {
    const thumb = add(this.track, "input", { type: "range", id: this.label.htmlFor + "-".repeat(k) });
    thumb.oninput = () => this.moved(k);
    thumb.onkeydown = (event) => this.nudged(k, event);
    if (k) this.values.append("to");
    const field = add(this.values, "input", { type: "text", autocomplete: "off", spellcheck: false, enterKeyHint: "done" });
    field.setAttribute("aria-describedby", this.error.id);
    field.onfocus = () => field.select();
    field.oninput = () => this.fit(field);
    field.onchange = () => this.typed();
    field.onkeydown = ({ key }) => {
      if (key === "Escape") this.paint();
    };
    this.thumbs.push(thumb);
    this.fields.push(field);
  }

  /** @param {number} k */
  moved(k) {
    this.ends[k] = valueAt(this.part, this.thumbs[k].valueAsNumber);
    this.paint();
    this.giveEnds();
  }

  /** From a typed value, an arrow goes to the next stop, where the thumb may be already. @param {number} k @param {KeyboardEvent} event */
  nudged(k, event) {
    const stop = valueAt(this.part, this.thumbs[k].valueAsNumber);
    if (Math.sign(stop - this.ends[k]) !== ARROWS[event.key]) return;
    event.preventDefault();
    this.moved(k);
  }

  typed() {
    const read = this.fields.map((field) => readValue(this.part, field.value));
    const ends = read.filter((it) => typeof it === "number"), isReversed = ends[0] > ends[1];
    const trouble = isReversed ? "The first number must not be above the second." : read.find((it) => typeof it === "string");
    if (trouble) {
      for (const [k, field] of this.fields.entries()) field.ariaInvalid = String(isReversed || typeof read[k] === "string");
      complain(this.error, trouble);
      return;
    }
    this.show(ends);
    this.giveEnds();
  }

  giveEnds() {
    this.give(this.ends.length > 1 ? this.ordered : this.ends[0]);
  }

  paint() {
    const { ordered, part } = this, { min, max } = trackOf(part);
    const shares = ordered.map((end) => (100 * (placeOf(part, end) - min)) / (max - min)), [from, to] = [0, ...shares].slice(-2);
    this.track.style.cssText = `--from: ${from}%; --to: ${to}%`;
    this.fields.forEach((field, k) => {
      set(this.thumbs[k], { ariaValueText: String(this.ends[k]) });
      set(field, { value: String(ordered[k]), ariaInvalid: null });
      this.fit(field);
    });
    complain(this.error, "");
  }

  /** Its width holds still during a drag, and grows for a longer text. @param {HTMLInputElement} field */
  fit(field) {
    field.style.setProperty("--letters", String(Math.max(widthOf(this.part), field.value.length)));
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
    complain(this.error, "");
  }

  typed() {
    const { input, part } = this, isValid = input.validity.valid;
    complain(this.error, isValid ? "" : `Use a whole number from ${part.low} to ${part.high}.`);
    if (isValid) this.give(input.value === "" ? null : input.valueAsNumber);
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
