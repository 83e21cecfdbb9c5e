// Markup made by the server, such as small matrices, whose cells can be clicked.

import { add } from "./dom.js";

export class Sheet {
  constructor(parent, board) {
    this.root = add(parent, "div");
    this.root.onclick = ({ target }) => {
      const cell = target.closest(".picks [data-row]")?.dataset;
      if (cell) board.send("pick", { row: Number(cell.row), column: Number(cell.column) });
    };
  }

  update({ markup }) {
    if (markup !== this.markup) this.root.innerHTML = this.markup = markup;
  }
}
