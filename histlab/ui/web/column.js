// A run of parts. Each keeps its element, and so its zoom and focus, from one frame to the next.

import { Answers } from "./answers.js";
import { Bar } from "./bar.js";
import { Chart } from "./chart.js";
import { Field, Offer, Pixel, Slider, TextBox } from "./controls.js";
import { add } from "./dom.js";
import { Bars } from "./pads.js";
import { RegionSheet, RegionViewer } from "./region.js";
import { Stepper } from "./stepper.js";
import { Table } from "./table.js";
import { Words } from "./words.js";

export class Column {
  /** @type {Map<string, View>} */ shown = new Map();

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.root = add(parent, "div", { className: "hl-column" });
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
      if (this.root.children[k] !== view.root) this.root.children[k].before(view.root);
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
    this.root.style.setProperty("--shares", `${share}fr ${1 - share}fr`);
    for (const [k, side] of this.sides.entries()) side.update(sides[k]);
  }

  close() {
    for (const side of this.sides) side.update([]);
  }
}

/** @type {Record<string, new (parent: HTMLElement, board: Board) => View>} */
const KINDS = {
  beside: Beside, chart: Chart, sheet: RegionSheet, stepper: Stepper, table: Table, viewer: RegionViewer, words: Words,
  answers: Answers, bar: Bar, bars: Bars, field: Field, offer: Offer, pixel: Pixel, slider: Slider, text: TextBox,
};
