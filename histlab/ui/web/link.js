// A link to another page, which can change settings on the way. On Home it also shows that page's progress.

import { add, set } from "./dom.js";
import { progress } from "./progress.js";

export class Link {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "a");
    [this.label, this.text, this.done] = ["b", "span", "small"].map((tag) => add(this.root, tag));
  }

  /** @param {LinkPart} part */
  update({ label, page, query, changes, text = "", primary, goals = [] }) {
    set(this.root, { className: `hl-button hl-link${primary ? " primary" : ""}` });
    this.root.setAttribute("href", page + query);
    const reached = goals.filter((goal) => progress()[page]?.includes(goal));
    const done = !reached.length ? "" : reached.length === goals.length ? "✓ Finished" : `✓ ${reached.join(", ")} done`;
    for (const [element, textContent] of [[this.label, label], [this.text, text], [this.done, done]]) set(element, { textContent });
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
