// Play: a histogram's bars slide between the places that Python gave them.

import { add, set } from "./dom.js";

const MOVE_MS = 2200, REST_MS = 700;
const STILL = matchMedia("(prefers-reduced-motion: reduce)");

export class Player {
  isOpen = false;
  isRunning = false;
  /** 0 at r, 1 at the next stop, and so on. */ at = 0;
  request = 0;
  /** @type {import("./chart.js").Chart | undefined} */ chart;

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
    this.root = Object.assign(document.createElement("div"), { className: "hl-player" });
    this.names = add(this.root, "label", { htmlFor: "hl-scrubber" });
    this.track = add(this.root, "div", { className: "hl-track" });
    this.scrubber = add(this.track, "input", { type: "range", id: "hl-scrubber", min: "0", step: "0.05" });
    this.scrubber.oninput = () => {
      this.moveTo(this.scrubber.valueAsNumber);
      if (this.isRunning) this.stop();
    };
    add(this.root, "button", { className: "hl-quiet", textContent: "Close" }).onclick = () => {
      this.reset();
      board.draw();
      /** @type {HTMLElement | null} */ (board.root.querySelector(".hl-play"))?.focus();
    };
  }

  get motion() {
    return /** @type {Motion | undefined} */ (this.board.reply.parts.find(({ motion }) => motion)?.motion);
  }

  reset() {
    cancelAnimationFrame(this.request);
    Object.assign(this, { isOpen: false, isRunning: false, at: 0 });
    this.root.remove();
  }

  toggle() {
    if (this.isRunning) return this.stop();
    const end = (this.motion?.stops.length ?? 1) - 1, starts = !this.isOpen || this.at >= end;
    this.isOpen = true;
    // Without motion, each press goes to the next stop.
    this.at = starts ? 0 : STILL.matches ? Math.floor(this.at) + 1 : this.at;
    this.isRunning = !STILL.matches;
    this.board.draw();
    this.root.parentElement?.scrollIntoView({ block: "nearest" });
    if (this.isRunning) this.run(end, performance.now() + (starts ? REST_MS : 0));
  }

  /** On to the next stop, and after a rest to the one after. @param {number} end @param {number} start */
  run(end, start) {
    const from = this.at, to = Math.floor(from) + 1;
    const tick = () => {
      const now = performance.now();
      this.moveTo(Math.min(from + Math.max(now - start, 0) / MOVE_MS, to));
      if (this.at < to) this.request = requestAnimationFrame(tick);
      else if (to < end) this.run(end, now + REST_MS);
      else this.stop();
    };
    tick();
  }

  stop() {
    cancelAnimationFrame(this.request);
    this.isRunning = false;
    this.board.draw();
  }

  /** @param {number} at */
  moveTo(at) {
    this.at = at;
    this.chart?.draw();
  }

  /** @param {import("./chart.js").Chart} chart */
  showOn(chart) {
    this.chart = chart;
    if (this.root.parentElement !== chart.root) chart.root.append(this.root);
  }

  /** The chart that stands in for `part`. @param {ChartPart} part @param {Motion} motion @returns {ChartPart} */
  frame(part, { heights, width, stops }) {
    const end = stops.length - 1, at = Math.min(this.at, end), nearest = stops[Math.round(at)];
    const from = stops[Math.floor(at)], to = stops[Math.ceil(at)], share = at % 1;
    /** @type {(start: number[], finish: number[]) => number[]} */
    const between = (start, finish) => start.map((value, k) => value + share * (finish[k] - value));
    /** @type {(levels: number[], feet: number[], has: (k: number) => boolean) => object} */
    const outlines = (levels, feet, has) => {
      const bars = [...heights.keys()].filter(has);
      const x = bars.flatMap((k) => [...[-1, -1, 1, 1].map((side) => levels[k] + (side * width) / 2), null]);
      return { x, y: bars.flatMap((k) => [feet[k], feet[k] + heights[k], feet[k] + heights[k], feet[k], null]) };
    };
    const levels = between(from.levels, to.levels), feet = between(from.feet, to.feet);
    const marks = [
      outlines(stops[0].levels, stops[0].feet, () => true),
      ...[0, 1].map((parity) => outlines(levels, feet, (k) => k % 2 === parity)),
    ];

    const place = from === to ? `At ${from.variable}` : `Between ${from.variable} and ${to.variable}`;
    set(this.names, { textContent: stops.map(({ variable }) => variable).join(" → ") });
    set(this.scrubber, { max: String(end), value: String(at), ariaValueText: place });
    this.track.style.cssText = `--from: 0%; --to: ${(100 * at) / end}%`;
    const figure = { layout: nearest.figure.layout, data: nearest.figure.data.map((trace, k) => ({ ...trace, ...marks[k] })) };
    return { ...part, figure, titles: [nearest.title], columns: 1, alt: nearest.title };
  }
}
