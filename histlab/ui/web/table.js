// A worked table, whose rows can be clicked.

import { add, set } from "./dom.js";

// Laying out 256 rows on every frame is slow, so far ones wait until the table is reached for.
const NEAR = 16, SHORT = 40;

export class Table {
  part = /** @type {TablePart} */ ({});
  markup = "";
  litRow = 0;
  firstRow = 0;

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.root = add(parent, "div");
    this.box = add(this.root, "div", { role: "group", tabIndex: 0 });
    this.table = add(this.box, "table");
    this.caption = add(this.root, "div", { className: "hl-caption" });
    this.box.onclick = ({ target }) => {
      const value = /** @type {Element} */ (target).closest("tr")?.dataset.value;
      if (value && this.part.axis) board.send("pick", { axis: this.part.axis, value: Number(value) });
    };
    this.box.onpointerenter = this.box.onfocus = () => {
      const before = this.litTop - this.box.scrollTop;
      if (this.fill(true)) this.box.scrollTop = this.litTop - before;
    };
  }

  get litTop() {
    return this.table.tBodies[0].rows[this.litRow - this.firstRow].offsetTop;
  }

  /** @param {TablePart} part */
  update(part) {
    this.part = part;
    this.litRow = Math.max(part.rows.indexOf(part.lit ?? -1), 0);
    set(this.box, { className: part.axis ? "hl-table picks" : "hl-table", ariaLabel: part.caption });
    set(this.caption, { textContent: `${part.caption} ${part.footnote}` });
    if (this.fill(this.box.matches(":hover, :focus")) && part.lit !== null) requestAnimationFrame(() => this.showLitRow());
  }

  /** Returns whether any cell changed. @param {boolean} whole */
  fill(whole) {
    const { rows, columns, lit, fresh = [], hidden = [] } = this.part;
    const count = whole || rows.length <= SHORT ? rows.length : NEAR;
    const first = Math.max(Math.min(this.litRow - NEAR / 2, rows.length - count), 0);
    const classes = columns.map(({ name, variable }) => `class="${variable}${fresh.includes(name) ? " new" : ""}"`);
    const head = columns.map(({ header }, c) => `<th scope="col" ${classes[c]}>${header}`);
    const body = rows.slice(first, first + count).map((row, k) => {
      const cells = columns.map(({ name, cells }, c) => `<td ${classes[c]}>${hidden.includes(name) ? "?" : cells[first + k]}`);
      return `<tr data-value="${row}"${row === lit ? ' class="lit" aria-current="true"' : ""}>${cells.join("")}`;
    });
    const markup = `<thead><tr>${head.join("")}<tbody>${body.join("")}`;
    this.firstRow = first;
    if (markup === this.markup) return false;
    this.table.innerHTML = this.markup = markup;
    return true;
  }

  showLitRow() {
    const { litTop: top, box: { scrollTop, clientHeight } } = this;
    if (top < scrollTop + 30 || top > scrollTop + clientHeight - 24) this.box.scrollTop = top - clientHeight / 2;
  }
}
