// What is drawn or dragged by hand: a target's bars, and a curve's points.

import { Labelled } from "./controls.js";
import { add, clamp, set } from "./dom.js";

const HOW_TO_DRAW = "Draw here, or choose a bar with left and right and change it with up and down.";
/** @type {Record<string, [number, number]>} Right and up. */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/**
 * Follow a mouse, a finger or the arrow keys.
 * @param {HTMLElement} element @param {(event: PointerEvent) => void} pointed
 * @param {(right: number, up: number, far: boolean) => void} nudged
 */
function follow(element, pointed, nudged) {
  element.onpointerdown = (event) => {
    element.setPointerCapture(event.pointerId);
    pointed(event);
  };
  element.onpointermove = (event) => void (element.hasPointerCapture(event.pointerId) && pointed(event));
  element.onkeydown = (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    nudged(...ARROWS[event.key], event.shiftKey);
  };
}

/** Bars from 0 to 100. */
export class Bars extends Labelled {
  pad = add(this.root, "div", { className: "hl-draw", role: "application", tabIndex: 0 });
  /** @type {number[]} */ bars = [];
  chosen = 0;

  /** @param {number[]} bars */
  show(bars) {
    this.bars = [...bars];
    this.pad.ariaLabel = `${this.part.label}. ${HOW_TO_DRAW}`;
    const marks = bars.map((height, k) => `<i class="${k === this.chosen ? "chosen" : ""}" style="--height: ${height}%"></i>`);
    this.pad.innerHTML = marks.join("");
    follow(this.pad, (event) => this.stroke(event), (right, up) => {
      this.drawTo(this.chosen + right, this.bars[this.chosen] + 10 * up, up !== 0);
    });
  }

  /** @param {PointerEvent} event */
  stroke({ type, clientX, clientY }) {
    const box = this.pad.getBoundingClientRect(), k = Math.floor(((clientX - box.left) / box.width) * this.bars.length);
    if (type === "pointerdown") this.chosen = clamp(k, 0, this.bars.length - 1);
    this.drawTo(k, (100 * (box.bottom - clientY)) / box.height, true);
  }

  /**
   * A quick stroke skips bars, so a line joins it to the last.
   * @param {number} bar @param {number} height @param {boolean} isPenDown
   */
  drawTo(bar, height, isPenDown) {
    const { bars, chosen: from } = this, to = clamp(bar, 0, bars.length - 1);
    const was = bars[from], now = clamp(height, 0, 100);
    for (let k = Math.min(from, to); isPenDown && k <= Math.max(from, to); k++) {
      bars[k] = Math.round(from === to ? now : was + ((now - was) * (k - from)) / (to - from));
    }
    this.chosen = to;
    this.show(bars);
    if (isPenDown) this.give(bars);
  }
}

/** A curve's points, laid over its chart. */
export class Grips {
  /** @type {GripsPart["points"]} */ points = [];

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-grips" });
  }

  /** @param {Figure} figure As it is drawn. */
  update({ data, layout }) {
    const part = /** @type {GripsPart | undefined} */ (this.board.reply.parts.find(({ kind }) => kind === "grips"));
    const curve = data.find(({ meta }) => meta?.curve);
    if (!part || !curve) return this.root.replaceChildren();
    const [x, y] = [curve.xaxis, curve.yaxis].map((name) => layout[`${name[0]}axis${name.slice(1)}`]);
    const { l, r, t, b } = layout.margin, across = layout.width - l - r, down = layout.height - t - b;
    // The root covers the plot's own area, so a point's place is its share of each axis.
    this.root.style.cssText = `left: ${l + x.domain[0] * across}px; width: ${(x.domain[1] - x.domain[0]) * across}px;
      bottom: ${b + y.domain[0] * down}px; height: ${(y.domain[1] - y.domain[0]) * down}px`;
    const isAhead = this.points.length === part.points.length && (part.stops ? this.board.connection.pick : this.board.connection.settings.pending.has(part.key));
    if (!isAhead) this.points = structuredClone(part.points);
    this.show(part, this.points, x.range, y.range);
  }

  /** @param {GripsPart} part @param {GripsPart["points"]} points @param {number[]} x @param {number[]} y */
  show(part, points, x, y) {
    while (this.root.children.length > points.length) this.root.lastChild?.remove();
    points.forEach(({ r, s }, k) => {
      const grip = /** @type {HTMLElement} */ (this.root.children[k] ?? add(this.root, "div", { role: "application", tabIndex: 0 }));
      set(grip, { ariaLabel: `Point ${k + 1}: r = ${r}, s = ${s}. Move it with the arrow keys.` });
      grip.style.cssText = `left: ${(100 * (r - x[0])) / (x[1] - x[0])}%; bottom: ${(100 * (s - y[0])) / (y[1] - y[0])}%`;
      const slideTo = (/** @type {number} */ right, /** @type {number[]} */ [first, last, step]) => {
        const r = clamp(step * Math.round(right / step), (points[k - 1]?.r ?? first - step) + step, (points[k + 1]?.r ?? last + step) - step);
        if (r === points[k].r) return;
        points[k].r = r;
        this.show(part, points, x, y);
        this.board.send("pick", Object.fromEntries(points.map((point, n) => [`grip ${n}`, point.r])));
      };
      const moveTo = (/** @type {number} */ right, /** @type {number} */ up) => {
        if (part.stops) return slideTo(right, part.stops);
        const r = clamp(Math.round(right), (points[k - 1]?.r ?? -1) + 1, (points[k + 1]?.r ?? part.top + 1) - 1);
        const s = clamp(Math.round(up), 0, part.top);
        points[k] = { r, s, line: `${r} ${s}` };
        this.show(part, points, x, y);
        this.board.change({ [part.key]: points.map(({ line }) => line).join("\n") });
      };
      const pointed = (/** @type {PointerEvent} */ { type, clientX, clientY }) => {
        const { left, bottom, width, height } = this.root.getBoundingClientRect();
        const across = (clientX - left) / width, up = (bottom - clientY) / height;
        if (type === "pointermove") moveTo(x[0] + across * (x[1] - x[0]), y[0] + up * (y[1] - y[0]));
      };
      const stride = (/** @type {boolean} */ far) => part.stops?.[2] ?? (far ? Math.ceil(part.top / 16) : 1);
      follow(grip, pointed, (right, up, far) => moveTo(r + right * stride(far), s + up * stride(far)));
    });
  }
}
