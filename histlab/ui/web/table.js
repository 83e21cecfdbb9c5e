// A worked table, whose rows can be clicked.

import { add } from "./dom.js";

// Laying out 256 rows on every redraw is slow, so far ones wait until the table is reached for.
const NEAR = 16, SHORT = 40;

export class Table {
  constructor(parent, board) {
    this.root = add(parent, "div");
    this.root.onclick = ({ target }) => {
      const row = target.closest("[data-value]")?.dataset, { axis } = this.box.dataset;
      if (row && axis) board.send("pick", { axis, value: Number(row.value) });
    };
  }

  update({ start, rows, end }) {
    if (start + end !== this.frame) this.build(start + end);
    this.rows = rows;
    this.lit = Math.max(rows.findIndex((row) => row.includes('aria-current="true"')), 0);
    if (this.fill(this.box.matches(":hover, :focus"))) requestAnimationFrame(() => this.showLitRow());
  }

  build(frame) {
    this.root.innerHTML = this.frame = frame;
    this.box = this.root.querySelector(".hl-table");
    this.body = this.root.querySelector("tbody");
    this.markup = null;
    this.box.onpointerenter = this.box.onfocus = () => {
      const place = () => this.body.rows[this.lit - this.first].offsetTop;
      const before = place() - this.box.scrollTop;
      if (this.fill(true)) this.box.scrollTop = place() - before;
    };
  }

  // Returns whether any row changed.
  fill(whole) {
    const count = whole || this.rows.length <= SHORT ? this.rows.length : NEAR;
    this.first = Math.max(Math.min(this.lit - NEAR / 2, this.rows.length - count), 0);
    const markup = this.rows.slice(this.first, this.first + count).join("");
    if (markup === this.markup) return false;
    this.body.innerHTML = this.markup = markup;
    return true;
  }

  showLitRow() {
    const top = this.body.querySelector(".lit")?.offsetTop, { scrollTop, clientHeight } = this.box;
    if (top < scrollTop + 30 || top > scrollTop + clientHeight - 24) this.box.scrollTop = top - clientHeight / 2;
  }
}
