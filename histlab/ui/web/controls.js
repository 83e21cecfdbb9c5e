// Native inputs. Each only shows a setting and reports the user's change: see `lesson/controls.py`.

import { add, same, set } from "./dom.js";
import { progress, storeProgress } from "./progress.js";

/** @type {Record<string, number>} */
const MOVES = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** @param {HTMLElement} parent @param {string} text @param {(on: boolean) => void} changed */
export function toggle(parent, text, changed) {
  const label = add(parent, "label", { className: "hl-switch" });
  const input = add(label, "input", { type: "checkbox", role: "switch" });
  input.onchange = () => changed(input.checked);
  add(label, "span", { textContent: text });
  return { label, input };
}

/** Show an error, or with no text hide it. @param {HTMLElement} error @param {string} text */
export function showError(error, text) {
  set(error, { hidden: !text, className: text && "hl-message error", textContent: text });
}

/** A label above the inputs for one setting. */
export class Labelled {
  part = /** @type {Control} */ ({});

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-control" });
    this.id = `hl-${Math.random()}`;
    this.label = add(this.root, "label", { htmlFor: this.id });
  }

  /** @param {Control} given */
  update({ value: used, ...part }) {
    const value = this.board.connection.settings.shown(part.key, used), isNew = !same(part, this.part);
    this.part = part;
    set(this.label, { textContent: part.label, className: part.unlabelled ? "hl-unseen" : "" });
    if (part.help && !this.help) this.addHelp(part.help);
    // Writing an unchanged value would undo a drag or typing that is still under way.
    if (!isNew && same(value, this.value)) return;
    this.value = value;
    this.show(value ?? (part.usual === null ? null : used));
  }

  /** @param {string} text */
  addHelp(text) {
    const tip = add(this.root, "div", { className: "hl-caption", textContent: text, hidden: true });
    const help = add(this.root, "button", { className: "hl-help", textContent: "?", ariaLabel: "Help", ariaExpanded: "false", title: text });
    help.onclick = () => {
      tip.hidden = !tip.hidden;
      help.ariaExpanded = String(!tip.hidden);
    };
    this.label.after(help);
    this.help = help;
  }

  /** @param {Untyped} _value */
  show(_value) {}

  /** @param {unknown} value @param {{ also?: Settings, isTyping?: boolean }} how */
  give(value, { also, isTyping } = {}) {
    this.value = value;
    this.board.change({ [this.part.key]: value, ...also }, isTyping);
  }
}

export class Select extends Labelled {
  input = add(this.root, "select", { id: this.id, onchange: () => this.chosen() });
  /** @type {Choice[]} */ options = [];

  /** @param {unknown} value */
  show(value) {
    const { options = [] } = this.part;
    // Writing the options again would shut the open list.
    if (!same(options, this.options)) this.input.replaceChildren(...options.map(({ text }) => new Option(text)));
    this.options = options;
    set(this.input, { selectedIndex: options.findIndex((option) => option.value === value) });
  }

  chosen() {
    const { value, also } = this.options[this.input.selectedIndex];
    this.give(value, { also });
  }
}

/** A row of buttons, of which one is chosen. */
export class Radios extends Labelled {
  row = add(this.root, "div", { className: "hl-radios", role: "radiogroup" });

  /** @param {unknown} value */
  show(value, options = this.part.options ?? []) {
    const { label } = this.part, isAnyChosen = options.some((option) => option.value === value);
    const buttons = /** @type {HTMLCollectionOf<HTMLElement>} */ (this.row.children);
    set(this.row, { ariaLabel: label, hidden: !options.length });
    while (buttons.length > options.length) this.row.lastChild?.remove();
    options.forEach((option, k) => {
      const button = buttons[k] ?? add(this.row, "button", { role: "radio" }), isChosen = option.value === value;
      set(button, { textContent: option.text, ariaChecked: String(isChosen), tabIndex: (isAnyChosen ? isChosen : k === 0) ? 0 : -1 });
      button.onclick = () => {
        this.give(option.value, option);
        this.show(option.value);
      };
      button.onkeydown = (event) => {
        if (!MOVES[event.key]) return;
        event.preventDefault();
        const next = buttons[(k + MOVES[event.key] + options.length) % options.length];
        next.focus();
        next.click();
      };
    });
  }
}

/** A page's views: a button for each, and a menu of the rare ones. On a narrow screen, all are in the menu. */
export class Views extends Radios {
  menu = add(this.root, "select", { id: this.id });

  /** @param {Control} given */
  update(given) {
    super.update({ ...given, rare: this.board.isNarrow ? given.options?.map(({ value }) => value) : given.rare });
  }

  /** @param {unknown} value */
  show(value) {
    const { options = [], rare = [] } = this.part, listed = options.filter((it) => rare.includes(it.value));
    const place = listed.findIndex((it) => it.value === value);
    super.show(value, options.length > 1 ? options.filter((it) => !listed.includes(it)) : []);
    this.root.classList.add("hl-views");
    this.menu.replaceChildren(Object.assign(new Option("More views"), { disabled: true, hidden: true }), ...listed.map(({ text }) => new Option(text)));
    set(this.menu, { selectedIndex: place + 1, hidden: !listed.length || options.length < 2, className: place < 0 ? "" : "chosen" });
    this.menu.onchange = () => {
      this.give(listed[this.menu.selectedIndex - 1].value);
      this.show(this.value);
    };
  }
}

export class Switch extends Labelled {
  input = add(this.root, "input", { type: "checkbox", role: "switch", id: this.id, onchange: () => this.give(this.input.checked) });

  /** @param {boolean} checked */
  show(checked) {
    this.root.className = "hl-switch";
    set(this.input, { checked, disabled: Boolean(this.part.disabled) });
  }
}

/** A field for a whole number. Anything else is kept as text, beside an error. */
export class NumberField extends Labelled {
  input = add(this.root, "input", { type: "number", id: this.id, oninput: (event) => this.typed(event) });
  error = add(this.root, "div", { role: "alert", hidden: true });

  /** @param {number | string | null} value */
  show(value) {
    const { low, high, empty = "", usual } = this.part;
    set(this.input, { min: String(low), max: String(high), placeholder: empty, required: usual !== null, value: String(value ?? "") });
    this.check();
  }

  /** An arrow is followed at once, as a drag is. Firefox calls its step a replacement. @param {Event} event */
  typed(event) {
    const { value, valueAsNumber } = this.input, isTyping = event instanceof InputEvent && event.inputType !== "insertReplacementText";
    this.give(!this.check() ? value : value === "" ? null : valueAsNumber, { isTyping });
  }

  /** Show or hide the error, and return whether the field is valid. */
  check() {
    const { valid } = this.input.validity, { low, high, usual } = this.part;
    showError(this.error, valid ? "" : `Use a whole number from ${low} to ${high}. Until then, it is ${usual ?? "not set"}.`);
    return valid;
  }
}

export class TextField extends Labelled {
  /** @type {HTMLInputElement | HTMLTextAreaElement | undefined} */ input;

  /** @param {string} value */
  show(value) {
    const { lines = 1, empty = "" } = this.part, look = { id: this.id, autocomplete: /** @type {const} */ ("off"), spellcheck: false };
    const input = this.input ?? (lines > 1 ? add(this.root, "textarea", { ...look, rows: lines }) : add(this.root, "input", { ...look, type: "text" }));
    input.oninput = () => this.give(input.value, { isTyping: true });
    set(input, { value, placeholder: empty });
    this.input = input;
  }
}

/** A field for the weight of each of a target's bars. A pasted column fills them downwards. */
export class Weights extends Labelled {
  list = add(this.root, "div", { className: "hl-weights", role: "group" });
  /** @type {HTMLInputElement[]} */ inputs = [];

  /** @param {(number | string)[]} weights */
  show(weights) {
    this.list.ariaLabel = this.part.label;
    for (const [k, level] of (this.part.levels ?? []).entries()) {
      this.inputs[k] ??= add(add(this.list, "label", { innerHTML: "<span></span>" }), "input", { type: "text", inputMode: "decimal" });
      const input = this.inputs[k];
      set(/** @type {Element} */ (input.previousElementSibling), { textContent: `Level ${level}` });
      set(input, { value: String(weights[k]), oninput: () => this.typed() });
      input.onpaste = (event) => {
        const pasted = event.clipboardData?.getData("text/plain").trim().split(/\s+/) ?? [];
        if (pasted.length < 2 || k + pasted.length > this.inputs.length) return;
        event.preventDefault();
        for (const [n, text] of pasted.entries()) this.inputs[k + n].value = text;
        this.typed();
      };
    }
  }

  typed() {
    const weights = this.inputs.map(({ value }) => (Number(value) >= 0 && Number(value) <= this.part.high ? Number(value) : value));
    this.give(weights, { isTyping: true });
  }
}

/** @type {Record<string, (board: Board, part: ButtonPart) => void>} What each kind of button does. */
const ACTIONS = {
  button: (board, { changes = {} }) => board.change(changes),
  questions: (board) => board.goOn(),
  forget(board) {
    storeProgress({});
    board.draw();
  },
  download: (board, { label }) => board.server.downloads.start(label),
  pixel(board, { shape: [height, width] = [1, 1], by = 0 }) {
    const { row, column } = board.settings, count = height * width;
    const place = ((Number(row) - 1) * width + Number(column) - 1 + by + count) % count || 0;
    board.change({ row: Math.floor(place / width) + 1, column: (place % width) + 1 });
  },
  // "Use this result as the input" takes the settings at its click, which may be newer than the reply.
  result(board, { changes = {} }) {
    const { pending, values } = board.server.settings;
    if (pending.has("results")) return;
    const results = /** @type {{ settings: Settings }[]} */ (structuredClone(changes.results));
    for (const key of pending.keys()) if (!key.startsWith("private.")) results[results.length - 1].settings[key] = values[key];
    board.change({ ...changes, results });
  },
  remove(board) {
    const { downloads, settings, toast } = board.server;
    downloads.cancel();
    board.change(Object.fromEntries(settings.privateKeys.map((key) => [key, null])));
    toast.say("Your files, your name and your observations are removed.", "done");
  },
};

export class Button {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "button");
  }

  /** @param {ButtonPart} part */
  update(part) {
    const className = `hl-button ${part.kind}${part.primary ? " primary" : ""}`;
    const hidden = part.kind === "forget" && !Object.keys(progress()).length;
    set(this.root, { className, hidden, textContent: part.label, disabled: Boolean(part.disabled) });
    this.root.onclick = () => ACTIONS[part.kind](this.board, part);
  }
}
