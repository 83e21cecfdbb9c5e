// A worked table, whose rows can be clicked.

import { copyTable } from "./clipboard.js";
import { add, set } from "./dom.js";

// Laying out 256 rows on every frame is slow, so far ones wait until the table is reached for.
const NEAR = 16, SHORT = 40;
const COPY = "Copy";

export class Table {
  part = /** @type {TablePart} */ ({});
  markup = "";
  litRow = 0;
  firstRow = 0;

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.root = add(parent, "div", { className: "hl-worked" });
    this.box = add(this.root, "div", { role: "group", tabIndex: 0 });
    this.table = add(this.box, "table");
    const foot = add(this.root, "div", { className: "hl-foot" });
    this.caption = add(foot, "div", { className: "hl-caption" });
    this.more = add(foot, "div", { className: "hl-caption hl-scrolls" });
    this.copy = add(foot, "button", { className: "hl-quiet", textContent: COPY, title: "Copy the table, to paste in a spreadsheet or document" });
    this.copy.onclick = () => {
      this.copy.textContent = copyTable(this.part) ? "Copied" : "Not copied";
      setTimeout(() => (this.copy.textContent = COPY), 2000);
    };
    this.sizes = new ResizeObserver(() => requestAnimationFrame(() => this.resized()));
    for (const element of [this.box, this.table]) this.sizes.observe(element);
    this.box.onclick = ({ target }) => {
      const value = /** @type {Element} */ (target).closest("tr")?.dataset.value;
      if (value && this.part.axis) board.send("pick", { axis: this.part.axis, value: Number(value) });
    };
    this.box.onpointerenter = this.box.onfocus = () => {
      const before = this.litTop - this.box.scrollTop;
      if (this.fill(true)) this.box.scrollTop = this.litTop - before;
    };
  }

  close() {
    this.sizes.disconnect();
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
    if (this.fill(this.box.matches(":hover, :focus"))) requestAnimationFrame(() => this.showLitRow());
  }

  /** Returns whether any cell changed. @param {boolean} whole */
  fill(whole) {
    const { rows, columns, lit, fresh = [], hidden = [] } = this.part;
    const count = whole || rows.length <= SHORT ? rows.length : NEAR;
    const first = Math.max(Math.min(this.litRow - NEAR / 2, rows.length - count), 0);
    const classes = columns.map(({ name, variable }) => `class="${variable}${fresh.includes(name) ? " new" : hidden.includes(name) ? " later" : ""}"`);
    const head = columns.map(({ header, words }, c) => `<th scope="col" ${classes[c]}><small>${words}</small><span${header.includes("<sub>") ? "" : ' class="wraps"'}>${header}</span>`);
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

  /** Say which way the table scrolls, since a phone shows no scroll bar. */
  resized() {
    const { scrollWidth, clientWidth, scrollHeight, clientHeight } = this.box;
    const ways = `${scrollWidth > clientWidth + 1 ? "↔" : ""}${scrollHeight > clientHeight + 1 ? "↕" : ""}`;
    set(this.more, { textContent: ways && `${ways} scroll` });
    this.showLitRow();
  }

  showLitRow() {
    if (this.part.lit === null || !this.part.rows?.length) return;
    const { litTop: top, box: { scrollTop, clientHeight } } = this;
    const head = this.table.rows[0].offsetHeight, row = this.table.rows[1].offsetHeight;
    if (top >= scrollTop + head && top + row <= scrollTop + clientHeight) return;
    // In the middle, with whole rows above it.
    this.box.scrollTop = top - head - row * Math.floor((clientHeight - head - row) / row / 2);
  }
}
