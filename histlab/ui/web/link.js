// A link to another page, which can change settings on the way. On Home it also shows that page's progress.

import { add, set } from "./dom.js";
import { progress } from "./progress.js";

export class Link {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "a");
    this.label = add(this.root, "b");
    this.text = add(this.root, "span");
    this.done = add(this.root, "small");
  }

  /** @param {LinkPart} part */
  update({ label, page, query, changes, text = "", primary, goals = [] }) {
    set(this.root, { className: `hl-button hl-link${primary ? " primary" : ""}` });
    this.root.setAttribute("href", page + query);
    const reached = goals.filter((goal) => progress()[page]?.includes(goal));
    const done = !reached.length ? "" : reached.length === goals.length ? "✓ Finished" : `✓ ${reached.join(", ")} done`;
    set(this.label, { textContent: label });
    set(this.text, { textContent: text });
    set(this.done, { textContent: done });
    this.root.onclick = (/** @type {MouseEvent} */ event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      // Streamlit's own link keeps the tab's settings and its connection.
      event.preventDefault();
      /** @type {HTMLElement | null} */ (document.querySelector(`.st-key-nav a[href$="${page}"]`))?.click();
      this.board.change(changes);
      this.root.closest(".stMain")?.scrollTo(0, 0);
    };
  }
}
