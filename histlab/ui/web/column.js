// A run of parts. Each keeps its element, and so its zoom and focus, from one frame to the next.

import { Answers } from "./answers.js";
import { Tools } from "./tools.js";
import { Chart } from "./chart.js";
import { copySelected } from "./clipboard.js";
import { Button, NumberField, Radios, Select, Switch, TextField, Views, Weights } from "./controls.js";
import { add, set } from "./dom.js";
import { Link } from "./link.js";
import { Bars } from "./pads.js";
import { Popover } from "./popover.js";
import { Blanks, Question } from "./questions.js";
import { RegionSheet, RegionViewer } from "./region.js";
import { Slider } from "./slider.js";
import { Stepper } from "./stepper.js";
import { Table } from "./table.js";
import { Uploader } from "./uploader.js";
import { Words } from "./words.js";

export class Column {
  /** @type {Map<string, View>} */ shown = new Map();

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board, look = "") {
    this.root = add(parent, "div", { className: `hl-column ${look}` });
    this.board = board;
  }

  /** @param {(Part | number)[]} given Parts, or their places in the reply. */
  update(given) {
    // A chart draws the grips.
    const parts = given.map((it) => (typeof it === "number" ? this.board.reply.parts[it] : it))
      .filter(({ kind }) => kind !== "grips");
    // Counting within a kind keeps a picture's zoom when a note appears above it.
    const alikeBefore = (/** @type {number} */ k) => parts.slice(0, k).filter(({ kind }) => kind === parts[k].kind);
    const names = parts.map(({ kind, key }, k) => `${kind} ${key ?? alikeBefore(k).length}`);
    for (const [name, old] of this.shown) {
      if (names.includes(name)) continue;
      old.close?.();
      old.root.remove();
      this.shown.delete(name);
    }
    parts.forEach((part, k) => {
      const view = this.shown.get(names[k]) ?? new KINDS[part.kind](this.root, this.board);
      this.shown.set(names[k], view);
      // Moving an element would take the focus from it, so those in its way move instead.
      while (this.root.children[k] !== view.root) {
        if (view.root.contains(document.activeElement)) view.root.after(this.root.children[k]);
        else this.root.children[k].before(view.root);
      }
      view.update(/** @type {never} */ (part));
    });
  }
}

class Beside {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.root = add(parent, "div", { className: "hl-beside" });
    this.sides = [new Column(this.root, board), new Column(this.root, board)];
  }

  /** @param {{ share: number, sides: (Part | number)[][] }} part */
  update({ share, sides }) {
    for (const [k, side] of this.sides.entries()) {
      set(side.root.style, { flexGrow: String(Math.round(100 * (k ? 1 - share : share))) });
      side.update(sides[k]);
    }
  }

  close() {
    for (const side of this.sides) side.update([]);
  }
}

/** Parts in a row, in two columns or in a box. The style sheet knows each `look`. */
class Group {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.inner = new Column(parent, board);
    /** @type {HTMLElement} */
    this.root = this.inner.root;
  }

  /** @param {GroupPart} part */
  update({ look, key, parts }) {
    set(this.inner.root, { className: `hl-column ${look}` });
    set(this.root.dataset, { key: key ?? "" });
    this.inner.update(parts);
  }

  close() {
    this.inner.update([]);
  }
}

class Expander extends Group {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    super(parent, board);
    this.root = add(parent, "details", { className: "hl-expander" });
    this.label = add(this.root, "summary");
    this.root.append(this.inner.root);
  }

  /** @param {GroupPart} part */
  update(part) {
    set(this.label, { textContent: part.label });
    super.update(part);
  }
}

class PopoverGroup extends Group {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    super(parent, board);
    this.popover = new Popover(parent, () => this.root.dataset.key === "Code" && board.askFor("Code", this.popover.isOpen));
    this.root = this.popover.root;
    this.popover.panel.append(this.inner.root);
  }

  /** @param {GroupPart} part */
  update(part) {
    set(this.popover.button, { textContent: part.label });
    super.update(part);
  }

  close() {
    if (this.popover.isOpen) this.popover.show(false);
    super.close();
  }
}

class Code {
  markup = "";

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = add(parent, "div", { className: "hl-code" });
    this.copy = add(this.root, "button", { className: "hl-button", onclick: () => copySelected(this.text, this.copy) });
    this.text = add(this.root, "pre", { tabIndex: 0 });
  }

  /** @param {{ markup: string }} part */
  update({ markup }) {
    if (markup === this.markup) return;
    this.text.innerHTML = this.markup = markup;
    this.copy.textContent = "Copy";
  }
}

/** @type {Record<string, new (parent: HTMLElement, board: Board) => View>} */
const KINDS = {
  answers: Answers, chart: Chart, code: Code, sheet: RegionSheet, stepper: Stepper, table: Table, viewer: RegionViewer, words: Words,
  blanks: Blanks, question: Question, link: Link,
  beside: Beside, expander: Expander, group: Group, popover: PopoverGroup, tools: Tools,
  bars: Bars, number: NumberField, radios: Radios, select: Select, slider: Slider, switch: Switch, text: TextField, upload: Uploader, views: Views, weights: Weights,
  button: Button, download: Button, forget: Button, pixel: Button, questions: Button, remove: Button, result: Button,
};
