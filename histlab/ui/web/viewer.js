// Pictures of one size that zoom and pan together. Sizes are in device pixels, and the view is
// a centre in the full picture's coordinates with a scale.

import { add, clamp, same, set } from "./dom.js";
import { FullScreen } from "./fullscreen.js";
import { paint } from "./paint.js";
import { lookedUp } from "./planes.js";

// As in `render/planes.py`.
const MOST_DETAIL = 2400;
const NUMBERS_FROM = 30;
/** @type {Record<string, number[]>} Down and right. */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class Viewer {
  part = /** @type {ViewerPart} */ ({});
  /** @type {Plane[]} The previews, and then any details. */ planes = [];
  /** @type {HTMLCanvasElement[]} */ canvases = [];
  /** @type {(import("./paint.js").Painted & { look?: unknown })[]} */ painted = [];
  /** Rows before columns, as everywhere. `room` is a picture's frame, in the page's own pixels. */
  room = [0, 0]; size = [0, 0]; centre = [0, 0];
  fit = 0; scale = 0;
  fitted = true; panned = false;

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-viewer" });
    this.body = add(this.root, "div", { className: "hl-view" });
    this.row = add(this.body, "div", { className: "hl-panels" });
    /** @type {HTMLElement} */
    this.bar = add(this.body, "div", { className: "hl-bar" });
    this.button("−", "Zoom out", () => this.zoom(this.scale / 2));
    this.button("+", "Zoom in", () => this.zoom(this.scale * 2));
    this.button("1:1", "1:1, pixel for pixel", () => this.zoom(Math.max(1, Math.round(devicePixelRatio)), true));
    this.button("Fit", "Fit the whole picture", () => this.zoom(this.fit));
    this.fullScreen = new FullScreen(this);
    this.readout = add(this.bar, "span", { className: "hl-caption hl-readout" });
    // The style sheet sizes the frames, and the canvases follow.
    this.sizes = new ResizeObserver(([{ contentRect }]) => {
      this.room = [contentRect.height, contentRect.width];
      this.layOut();
      if (!this.fitted) this.askForDetail();
    });
  }

  /** @param {string} textContent @param {string} ariaLabel @param {() => void} onclick */
  button(textContent, ariaLabel, onclick) {
    return add(this.bar, "button", { type: "button", textContent, ariaLabel, title: ariaLabel, onclick });
  }

  close() {
    this.sizes.disconnect();
    this.fullScreen.shut();
  }

  /** @param {ViewerPart} part */
  update(part) {
    if (!same(part, this.part)) this.load(part);
    for (const [k, canvas] of this.canvases.entries()) canvas.parentElement?.classList.toggle("covered", this.isCovered(k));
  }

  /** @param {number} k */
  isCovered(k) {
    return this.board.covered.includes(this.part.panels[k].title);
  }

  /** @param {ViewerPart} part */
  load(part) {
    if (!same(part.shape, this.part.shape)) this.fitted = true;
    this.part = part;
    const held = (/** @type {string} */ name) => /** @type {Plane} */ (this.board.planes.get(name));
    this.planes = part.planes.map(([plane, table]) => lookedUp(held(plane), held(table)));
    const { panels, lit, shape: [height, width] } = part, count = panels.length;
    if (count !== this.canvases.length) this.build(count);
    this.painted = this.planes.map((plane, k) => {
      const panel = panels[k % count], first = panel.moved ? k : k < count ? 0 : count;
      const look = [part.planes[k], panel.shades, panel.palette, lit && [lit, part.planes[first]]];
      if (same(look, this.painted[k]?.look)) return this.painted[k];
      return Object.assign(paint(plane, panel, this.planes[first], lit, this.painted[k]), { look });
    });
    panels.forEach(({ title }, k) => {
      set(this.row.children[k].children[0], { textContent: title });
      set(this.canvases[k], { ariaLabel: `${title}: a picture of ${width} × ${height} pixels` });
    });
    const looks = { pair: count === 2, apart: part.apart, steady: part.steady, many: count > 2, large: part.large, fixed: !part.zoomable };
    for (const [name, isOn] of Object.entries(looks)) this.root.classList.toggle(name, isOn);
    for (const [name, value] of Object.entries({ count, height: `${part.height}px`, aspect: width / height })) {
      this.root.style.setProperty(`--${name}`, String(value));
    }
    this.layOut();
    // A detail left over from another page or picture would be sent with every redraw.
    if (part.tile && this.fitted && !(this.scale >= 1)) this.ask(null);
  }

  /** @param {number} count */
  build(count) {
    this.row.replaceChildren();
    this.sizes.disconnect();
    this.canvases = Array.from({ length: count }, (_, k) => {
      const figure = add(this.row, "figure");
      add(figure, "figcaption");
      const frame = add(figure, "div", { className: "hl-frame" });
      if (k === 0) this.sizes.observe(frame);
      const canvas = add(frame, "canvas", { role: "img", tabIndex: 0, width: 0, height: 0 });
      this.listen(canvas);
      return canvas;
    });
  }

  layOut() {
    if (!this.room[1]) return;
    const { shape } = this.part, dpr = devicePixelRatio;
    // Half a pixel of slack, since a frame's size is rounded.
    const fit = dpr * Math.min(...shape.map((side, axis) => (this.room[axis] + 0.5) / side));
    // Whole steps keep every pixel the same size. Under 2, they would waste up to half the room.
    this.fit = fit >= 2 || (fit >= 1 && fit < 1.15) ? Math.floor(fit) : fit;
    this.size = shape.map((side) => Math.max(24, Math.floor(side * this.fit)));
    for (const canvas of this.canvases) {
      if (canvas.height === this.size[0] && canvas.width === this.size[1]) continue;
      [canvas.height, canvas.width] = this.size;
      [canvas.style.height, canvas.style.width] = this.size.map((side) => `${side / dpr}px`);
    }
    this.fullScreen.span(this.size.map((side) => side / dpr));
    if (this.fitted) [this.scale, this.centre] = [this.fit, shape.map((side) => side / 2)];
    this.draw();
  }

  /** @param {number} scale */
  zoom(scale, evenIfSmaller = false) {
    const least = evenIfSmaller ? scale : this.fit;
    this.scale = clamp(scale >= 1 && scale !== this.fit ? Math.round(scale) : scale, least, Math.max(128, this.fit));
    this.fitted = this.scale === this.fit;
    const { window } = this.part;
    if (window && !this.panned) this.centre = [window.row + 0.5, window.column + 0.5];
    if (this.fitted) this.panned = false;
    this.draw();
    this.askForDetail();
  }

  // Where the picture's corner lies on the canvas, as [y, x].
  origin() {
    return this.part.shape.map((side, axis) => {
      const half = Math.min(this.size[axis] / this.scale, side) / 2;
      this.centre[axis] = clamp(this.centre[axis], half, side - half);
      return Math.round(this.size[axis] / 2 - this.centre[axis] * this.scale);
    });
  }

  // The rows and the columns in view, each as [first, past the last].
  inView() {
    return this.origin().map((start, axis) => [
      Math.max(0, Math.floor(-start / this.scale)),
      Math.min(this.part.shape[axis], Math.ceil((this.size[axis] - start) / this.scale)),
    ]);
  }

  /** @param {number} row @param {number} column */
  inTile(row, column) {
    const [top, left, height, width] = this.part.tile ?? [0, 0, 0, 0];
    return row >= top && row < top + height && column >= left && column < left + width;
  }

  isExact() {
    const [[top, bottom], [left, right]] = this.inView();
    const isHeld = this.part.step === 1 || (this.inTile(top, left) && this.inTile(bottom - 1, right - 1));
    return this.scale >= 1 && isHeld;
  }

  /** @param {number[] | null} tile */
  ask(tile) {
    this.board.askFor(this.part.key, tile);
  }

  askForDetail() {
    if (this.part.step === 1 || this.isExact()) return;
    if (this.scale < 1) return void (this.part.tile && this.fitted && this.ask(null));
    const [[top, bottom], [left, right]] = this.inView();
    const [y, x] = [top, left].map((start) => Math.max(0, start - 100));
    this.ask([y, x, ...[bottom - y, right - x].map((side) => Math.min(side + 100, MOST_DETAIL))]);
  }

  draw() {
    const { step, tile, window } = this.part, { scale } = this, [y, x] = this.origin();
    this.canvases.forEach((canvas, k) => {
      const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
      /** @type {(image: HTMLCanvasElement, top: number, left: number, size: number) => void} */
      const put = (image, top, left, size) => {
        pen.imageSmoothingEnabled = size < 2 && !Number.isInteger(size);
        pen.drawImage(image, x + left * scale, y + top * scale, image.width * size, image.height * size);
      };
      pen.clearRect(0, 0, canvas.width, canvas.height);
      put(this.painted[k], 0, 0, step * scale);
      if (tile && scale >= 1) put(this.painted[k + this.canvases.length], tile[0], tile[1], scale);
      if (scale >= NUMBERS_FROM * devicePixelRatio && this.isExact()) this.drawNumbers(pen, k, y, x);
      if (window) {
        const [h, w] = [window.height, window.width].map((side) => Math.max(side * scale, 9));
        const left = x + (window.column + 0.5) * scale - w / 2, top = y + (window.row + 0.5) * scale - h / 2;
        for (const [strokeStyle, lineWidth] of [["#000", 4], ["#ffd700", 2]]) {
          Object.assign(pen, { strokeStyle, lineWidth }).strokeRect(left, top, w, h);
        }
      }
      canvas.style.touchAction = this.fitted ? "manipulation" : "none";
    });
    this.describe();
  }

  /** @param {CanvasRenderingContext2D} pen @param {number} k @param {number} y @param {number} x */
  drawNumbers(pen, k, y, x) {
    if (this.planes[k].channels > 1) return;
    const [[top, bottom], [left, right]] = this.inView(), { scale } = this;
    const style = { textAlign: "center", textBaseline: "middle", strokeStyle: "#000", fillStyle: "#fff" };
    Object.assign(pen, style, { font: `${scale * 0.36}px sans-serif`, lineWidth: 3, lineJoin: "round" });
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        /** @type {[string, number, number, number]} */
        const text = [this.value(k, row, column), x + (column + 0.5) * scale, y + (row + 0.5) * scale, scale - 4];
        pen.strokeText(...text);
        pen.fillText(...text);
      }
    }
  }

  describe() {
    if (!this.part.zoomable) return this.say("");
    const [height, width] = this.part.shape;
    const sized = Number.isInteger(this.scale) ? "pixel for pixel" : "enlarged";
    const shown = this.isExact() ? sized : "reduced preview";
    this.say(`${width} × ${height}, ${shown}${this.part.lit ? "; chosen levels in yellow" : ""}`);
  }

  /** @param {string} text */
  say(text) {
    set(this.readout, { textContent: text });
  }

  /** The pixel under the pointer: in a preview, the nearest one that it holds. @param {PointerEvent} event */
  pixelAt(event) {
    const offsets = [event.offsetY, event.offsetX];
    const at = this.origin().map((start, axis) => Math.floor((offsets[axis] * devicePixelRatio - start) / this.scale));
    if (at.some((n, axis) => n < 0 || n >= this.part.shape[axis])) return null;
    return this.inTile(at[0], at[1]) ? at : at.map((n) => n - (n % this.part.step));
  }

  /** @param {number} k @param {number} row @param {number} column */
  value(k, row, column) {
    const { tile, step } = this.part, detailed = this.inTile(row, column);
    const plane = this.planes[detailed ? k + this.canvases.length : k];
    const [y, x] = tile && detailed ? [row - tile[0], column - tile[1]] : [row / step, column / step];
    const start = (y * plane.width + x) * plane.channels;
    const values = [...plane.values.subarray(start, start + plane.channels)];
    if (plane.bytes === 4) return Number.isNaN(values[0]) ? "left out" : values[0].toFixed(2);
    return plane.channels > 1 ? `(${values.join(", ")})` : String(values[0]);
  }

  /** @param {number} down @param {number} right */
  pan(down, right) {
    this.centre = [this.centre[0] + down / this.scale, this.centre[1] + right / this.scale];
    this.panned = true;
    this.draw();
  }

  /** @param {HTMLCanvasElement} canvas */
  listen(canvas) {
    /** @type {{ x: number, y: number, moved: boolean } | null} */ let drag = null;
    const read = (/** @type {PointerEvent} */ event) => {
      const at = this.pixelAt(event);
      if (!at) return this.describe();
      const values = this.canvases.map((_, k) => (this.isCovered(k) ? "?" : this.value(k, at[0], at[1])));
      this.say(`Row ${at[0] + 1}, column ${at[1] + 1}: ${values.join(values.length === 2 ? " → " : " | ")}`);
    };
    canvas.onpointerdown = (event) => {
      drag = { x: event.clientX, y: event.clientY, moved: false };
      canvas.setPointerCapture(event.pointerId);
      read(event);
    };
    canvas.onpointermove = (event) => {
      const [down, right] = drag ? [drag.y - event.clientY, drag.x - event.clientX] : [0, 0];
      if (!drag || this.fitted || (!drag.moved && Math.hypot(down, right) < 4)) return read(event);
      drag = { x: event.clientX, y: event.clientY, moved: true };
      this.pan(down * devicePixelRatio, right * devicePixelRatio);
    };
    canvas.onpointerup = (event) => {
      const at = this.pixelAt(event);
      if (drag?.moved) this.askForDetail();
      else if (drag && at && this.part.clickable) this.board.send("pick", { row: at[0], column: at[1] });
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = (event) => event.pointerType === "mouse" && this.describe();
    canvas.onkeydown = (event) => {
      const move = ARROWS[event.key];
      if (!move || this.fitted) return;
      event.preventDefault();
      this.pan(60 * move[0], 60 * move[1]);
      this.askForDetail();
    };
  }
}
