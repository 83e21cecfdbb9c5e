// A Plotly figure that is updated in place, and reports clicks and drags along its axes.

import { add, same, set } from "./dom.js";
import { inGrid, withCovers } from "./figures.js";
import { plotly } from "./libraries.js";
import { Grips } from "./pads.js";
import { ChartSaver } from "./chart_menu.js";

const CONFIG = { displayModeBar: false };
const AT_ONCE = { mode: "immediate", frame: { duration: 0, redraw: false }, transition: { duration: 0 } };
// A plot is not enlarged so far that it has less room than this, in its own pixels.
const LEAST_PLOT = { width: 185, height: 150 };
const PLAYED_HEIGHT = 320, LEAST_WIDTH = 165;

export class Chart {
  width = 0;
  height = 0;
  isMoving = false;
  /** @type {ChartPart | undefined} */ given;
  /** @type {Figure | null} */ drawn = null;

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-figure" });
    this.frame = add(this.root, "div", { className: "hl-plots" });
    this.enlarged = add(this.frame, "div");
    /** @type {Untyped} */
    this.plot = add(this.enlarged, "div", { className: "hl-chart", role: "img" });
    this.grips = new Grips(this.enlarged, board);
    this.saver = new ChartSaver(this.root, () => this.shown());
    this.sizes = new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [Math.floor(contentRect.width), Math.floor(contentRect.height)];
      this.typeSize = Number.parseFloat(getComputedStyle(this.root).fontSize);
      // Another width may give other rows, and so another height.
      requestAnimationFrame(() => this.given && this.root.isConnected && this.update(this.given));
      this.draw();
    });
    this.sizes.observe(this.frame);
  }

  /** @param {ChartPart} part */
  update(part) {
    this.given = part;
    const columns = [part.columns, 2].find((n) => part.columns % n === 0 && (!this.width || this.width >= n * LEAST_WIDTH)) ?? 1;
    this.part = this.board.isPhone || columns < part.columns ? { ...part, columns: this.board.isPhone ? 1 : columns, rowHeight: Math.min(part.rowHeight, 185) } : part;
    this.root.style.setProperty("--least", `${part.columns * (LEAST_WIDTH + 5)}px`);
    const rows = Math.ceil(part.titles.length / this.part.columns), { player } = this.board;
    const isPlaying = Boolean(part.motion) && player.isOpen;
    const height = isPlaying ? PLAYED_HEIGHT : rows * this.part.rowHeight;
    this.root.style.setProperty("--height", `${height}px`);
    this.root.style.setProperty("--rows", String(isPlaying ? 1 : rows));
    if (isPlaying) player.showOn(this);
    else if (player.root.parentElement === this.root) player.root.remove();
    this.draw();
  }

  /** The part as it is to be seen now. */
  shown() {
    const part = /** @type {ChartPart} */ (this.part), { player, covered } = this.board;
    if (part.motion && player.isOpen) return player.frame(part, part.motion);
    return covered.length ? { ...part, figure: withCovers(part, covered) } : part;
  }

  /** On a projector, marks and labels grow with the type. @param {ChartPart} part */
  layOut(part) {
    const rows = Math.ceil(part.titles.length / part.columns);
    const most = Math.min(this.width / part.columns / LEAST_PLOT.width, this.height / rows / LEAST_PLOT.height);
    const by = this.board.settings.present ? Math.max(Math.min((this.typeSize ?? 0) / 15, most), 1) : 1;
    const [width, height] = [this.width / by, this.height / by].map(Math.floor);
    set(this.enlarged.style, { width: `${width}px`, height: `${height}px`, transform: by > 1 ? `scale(${by.toFixed(3)})` : "" });
    return inGrid(part, width, height);
  }

  /** @returns {Promise<void>} */
  async draw() {
    const Plotly = await plotly;
    if (this.isMoving || !this.width || !this.part || !this.root.isConnected) return;
    const part = this.shown(), wanted = this.layOut(part), before = this.drawn;
    set(this.plot, { ariaLabel: part.alt });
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
