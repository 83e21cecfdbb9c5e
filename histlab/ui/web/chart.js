// A Plotly figure that is updated in place, and reports clicks and drags along its axes.

import { add, same, set } from "./dom.js";
import { plotly } from "./libraries.js";
import { canMove, move } from "./moving.js";

const CONFIG = { displayModeBar: false };
// The colours follow the theme, in board.css.
const LOOK = { paper_bgcolor: "transparent", plot_bgcolor: "transparent", font: { family: '"Source Sans", sans-serif', size: 12 } };

export class Chart {
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-chart", role: "img" });
    this.sizes = new ResizeObserver(([{ contentRect }]) => {
      this.width = Math.floor(contentRect.width);
      this.draw();
    });
    this.sizes.observe(this.root);
  }

  update({ figure, alt }) {
    set(this.root, { ariaLabel: alt });
    set(this.root.style, { height: `${figure.layout.height}px` });
    this.figure = figure;
    this.draw();
  }

  async draw() {
    const Plotly = await plotly;
    if (!this.width || !this.root.isConnected) return;
    const wanted = { data: this.figure.data, layout: { ...this.figure.layout, ...LOOK, width: this.width } };
    const before = this.drawn;
    if (same(wanted, before)) return;
    this.drawn = wanted;
    if (before && canMove(before, wanted)) return move(Plotly, this.root, before, wanted);
    // Plotly writes into what it is given.
    const { data, layout } = structuredClone(wanted), isNew = !this.root.on;
    Plotly.react(this.root, data, layout, CONFIG);
    if (isNew) this.listen();
  }

  listen() {
    this.root.on("plotly_click", ({ points }) => {
      const point = points.find(({ data }) => data.meta?.axis);
      if (point) this.board.send("pick", { axis: point.data.meta.axis, value: Math.round(point.x) });
    });
    this.root.on("plotly_selected", (selection) => {
      const ends = Object.entries(selection?.range ?? {}).find(([axis]) => axis.startsWith("x"))?.[1];
      if (!ends) return;
      this.board.send("pick", { from: Math.ceil(ends[0]), to: Math.floor(ends[1]) });
      // Drawing afresh drops Plotly's own outline, since the lesson shades the range.
      this.drawn = null;
    });
  }

  close() {
    this.sizes.disconnect();
    if (this.root.on) plotly.then((Plotly) => Plotly.purge(this.root));
  }
}
