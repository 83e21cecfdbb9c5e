// A Plotly figure that is updated in place, and reports clicks and drags along its axes.

import { add, same, set } from "./dom.js";
import { plotly } from "./libraries.js";
import { Grips } from "./pads.js";

const CONFIG = { displayModeBar: false };
const AT_ONCE = { mode: "immediate", frame: { duration: 0, redraw: false }, transition: { duration: 0 } };
// The colours follow the theme, in board.css.
const LOOK = { paper_bgcolor: "transparent", plot_bgcolor: "transparent" };
const FONT = { family: '"Source Sans", sans-serif', size: 12 };

export class Chart {
  width = 0;
  isMoving = false;
  /** @type {Figure | null} */ drawn = null;

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-figure" });
    /** @type {Untyped} */
    this.plot = add(this.root, "div", { className: "hl-chart", role: "img" });
    this.grips = new Grips(this.root, board);
    this.sizes = new ResizeObserver(([{ contentRect }]) => {
      this.width = Math.floor(contentRect.width);
      this.draw();
    });
    this.sizes.observe(this.plot);
  }

  /** @param {ChartPart} part */
  update(part) {
    this.part = this.board.isNarrow ? { ...part, columns: 1, rowHeight: Math.min(part.rowHeight, 210) } : part;
    set(this.plot, { ariaLabel: part.alt });
    set(this.plot.style, { height: `${Math.ceil(part.plots / this.part.columns) * this.part.rowHeight}px` });
    this.draw();
  }

  /** @returns {Promise<void>} */
  async draw() {
    const Plotly = await plotly;
    if (this.isMoving || !this.width || !this.part || !this.root.isConnected) return;
    const wanted = fitted(this.part, this.width), before = this.drawn;
    if (before && !this.board.connection.isAnswered) holdAxes(wanted.layout, before.layout);
    this.grips.update(wanted);
    if (same(wanted, before)) return;
    this.drawn = wanted;
    if (before && same(frame(before), frame(wanted))) {
      // Laying the axes out again would take longer than the rest of a drag's frame.
      // Every trace is named, since Plotly empties a plot that has none in the move.
      const data = wanted.data.map(({ x, y }) => ({ x, y }));
      this.isMoving = true;
      await Plotly.animate(this.plot, { data }, AT_ONCE).catch(() => (this.drawn = null));
      this.isMoving = false;
      return this.draw();
    }
    // Plotly writes into what it is given.
    const { data, layout } = structuredClone(wanted), isNew = !this.plot.on;
    Plotly.react(this.plot, data, layout, CONFIG);
    if (isNew) this.listen();
  }

  listen() {
    this.plot.on("plotly_click", (/** @type {{ points: Untyped[] }} */ { points }) => {
      const point = points.find(({ data }) => data.meta?.axis);
      if (point) this.board.send("pick", { axis: point.data.meta.axis, value: Math.round(point.x) });
    });
    this.plot.on("plotly_selected", (/** @type {Untyped} */ selection) => {
      const ends = Object.entries(selection?.range ?? {}).find(([axis]) => axis.startsWith("x"))?.[1];
      if (!ends) return;
      this.board.send("pick", { from: Math.ceil(ends[0]), to: Math.floor(ends[1]) });
      // Drawing afresh drops Plotly's own outline, since the lesson shades the range.
      this.drawn = null;
    });
  }

  close() {
    this.sizes.disconnect();
    // A move that is under way needs the chart until its next frame.
    if (this.plot.on) plotly.then((Plotly) => setTimeout(() => Plotly.purge(this.plot), 1000));
  }
}

/**
 * While the hand moves, an axis may grow but does not shrink, so that heights can be compared.
 * @param {Untyped} layout @param {Untyped} before
 */
function holdAxes(layout, before) {
  for (const [name, axis] of Object.entries(layout)) {
    const old = before[name];
    if (!axis.range || !old?.range || !same([axis.title, axis.domain], [old.title, old.domain])) continue;
    if (old.range[0] <= axis.range[0] && axis.range[1] <= old.range[1]) layout[name] = old;
  }
}

/** All of a figure but where its points lie. Plotly hides a trace that has none. @param {Figure} figure */
const frame = ({ data, layout }) => [data.map((trace) => ({ ...trace, x: trace.x.length > 0, y: null })), layout];

/**
 * The figure with its plots in a grid of this width, each with the figure's margins.
 * @param {ChartPart} part @param {number} width
 */
function fitted({ figure, plots, columns, rowHeight }, width) {
  const rows = Math.ceil(plots / columns), { l, r, t, b } = figure.layout.margin;
  const layout = { ...figure.layout, ...LOOK, font: FONT, width, height: rows * rowHeight };
  /** @type {(index: number, count: number, whole: number, margins: number) => number[]} */
  const domain = (index, count, whole, margins) => {
    const start = (index * whole) / count, end = start + whole / count - margins;
    return [start, end].map((pixels) => Math.min(pixels / (whole - margins), 1));
  };
  for (let k = 0; k < plots; k++) {
    const x = `xaxis${k ? k + 1 : ""}`, y = `yaxis${k ? k + 1 : ""}`;
    layout[x] = { ...layout[x], domain: domain(k % columns, columns, width, l + r) };
    layout[y] = { ...layout[y], domain: domain(rows - 1 - Math.floor(k / columns), rows, layout.height, t + b) };
  }
  return { data: figure.data, layout };
}
