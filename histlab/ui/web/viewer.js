// Pictures of one size that zoom and pan together. Sizes are in device pixels, and the view is
// a centre in the full picture's coordinates with a scale.

import { add, clamp, same, set } from "./dom.js";
import { paint } from "./paint.js";
import { lookedUp } from "./planes.js";

const MOST_DETAIL = 1400;
const NUMBERS_FROM = 30;

export class Viewer {
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-viewer" });
    this.row = add(this.root, "div", { className: "hl-panels" });
    const bar = add(this.root, "div", { className: "hl-bar" });
    const button = (textContent, ariaLabel, onclick) =>
      add(bar, "button", { type: "button", textContent, ariaLabel, title: ariaLabel, onclick });
    button("−", "Zoom out", () => this.zoom(this.scale / 2));
    button("+", "Zoom in", () => this.zoom(this.scale * 2));
    button("1:1", "1:1, pixel for pixel", () => this.zoom(Math.max(1, Math.round(devicePixelRatio)), true));
    button("Fit", "Fit the whole picture", () => this.zoom(this.fit));
    this.readout = add(bar, "span", { className: "hl-caption hl-readout" });
    this.canvases = [];
    this.painted = [];
    this.sizes = new ResizeObserver(([{ contentRect }]) => {
      const resized = contentRect.width !== this.room;
      this.room = contentRect.width;
      if (resized && this.data) requestAnimationFrame(() => this.layOut());
    });
    this.sizes.observe(this.root);
  }

  close() {
    this.sizes.disconnect();
  }

  update(part) {
    if (same(part, this.part)) return;
    if (!same(part.shape, this.part?.shape)) this.fitted = true;
    this.part = part;
    const planes = part.planes.map((names) => lookedUp(...names.map((name) => this.board.planes.get(name))));
    const data = (this.data = { ...part, planes });
    const count = data.panels.length;
    if (count !== this.canvases.length) this.build(count);
    this.painted = data.planes.map((plane, k) => {
      const panel = data.panels[k % count], first = k < count ? 0 : count;
      const look = [part.planes[k], panel.shades, panel.palette, data.lit && [data.lit, part.planes[first]]];
      if (same(look, this.painted[k]?.look)) return this.painted[k];
      return Object.assign(paint(plane, panel, data.planes[first], data.lit, this.painted[k]), { look });
    });
    const [height, width] = data.shape;
    data.panels.forEach(({ title }, k) => {
      const canvas = this.canvases[k];
      set(canvas.previousSibling, { textContent: title });
      set(canvas, { ariaLabel: `${title}: a picture of ${width} × ${height} pixels` });
    });
    this.layOut();
    // A detail left over from another page or picture would be sent with every redraw.
    if (data.tile && this.fitted && !(this.scale >= 1)) this.ask(null);
  }

  build(count) {
    this.row.replaceChildren();
    this.canvases = Array.from({ length: count }, () => {
      const figure = add(this.row, "figure");
      add(figure, "figcaption");
      const canvas = add(figure, "canvas", { role: "img", tabIndex: 0, width: 0, height: 0 });
      this.listen(canvas);
      return canvas;
    });
  }

  layOut() {
    if (!this.room) return;
    const [height, width] = this.data.shape, count = this.canvases.length, dpr = devicePixelRatio;
    const across = this.room / count < 150 ? Math.min(count, 2) : count;
    const room = (this.room - 12 * (across - 1)) / across;
    const fit = dpr * Math.min(room / width, this.data.height / height);
    // Whole steps keep every pixel the same size.
    this.fit = fit >= 1 ? Math.floor(fit) : fit;
    this.size = [height, width].map((side) => Math.max(24, Math.round(side * this.fit)));
    // A pair stands close for comparing; more than two line up with the charts beneath.
    const column = count === 2 ? `${Math.max(this.size[1] / dpr, 180)}px` : "1fr";
    this.row.style.gridTemplateColumns = `repeat(${across}, minmax(0, ${column}))`;
    const marginBottom = this.data.steady ? `${this.data.height - this.size[0] / dpr}px` : "";
    for (const canvas of this.canvases) {
      set(canvas.style, { marginBottom });
      if (canvas.height === this.size[0] && canvas.width === this.size[1]) continue;
      [canvas.height, canvas.width] = this.size;
      [canvas.style.height, canvas.style.width] = this.size.map((side) => `${side / dpr}px`);
    }
    if (this.fitted) [this.scale, this.centre] = [this.fit, [height / 2, width / 2]];
    this.draw();
  }

  zoom(scale, evenIfSmaller = false) {
    const least = evenIfSmaller ? scale : this.fit;
    this.scale = clamp(scale >= 1 && scale !== this.fit ? Math.round(scale) : scale, least, Math.max(128, this.fit));
    this.fitted = this.scale === this.fit;
    const { window } = this.data;
    if (window && !this.panned) this.centre = [window.row + 0.5, window.column + 0.5];
    if (this.fitted) this.panned = false;
    this.draw();
    this.askForDetail();
  }

  // Where the picture's corner lies on the canvas, as [y, x].
  origin() {
    return this.data.shape.map((side, axis) => {
      const half = Math.min(this.size[axis] / this.scale, side) / 2;
      this.centre[axis] = clamp(this.centre[axis], half, side - half);
      return Math.round(this.size[axis] / 2 - this.centre[axis] * this.scale);
    });
  }

  // The rows and the columns in view, each as [first, past the last].
  inView() {
    return this.origin().map((start, axis) => [
      Math.max(0, Math.floor(-start / this.scale)),
      Math.min(this.data.shape[axis], Math.ceil((this.size[axis] - start) / this.scale)),
    ]);
  }

  inTile(row, column) {
    const [top, left, height, width] = this.data.tile ?? [0, 0, 0, 0];
    return row >= top && row < top + height && column >= left && column < left + width;
  }

  isExact() {
    const [[top, bottom], [left, right]] = this.inView();
    const covered = this.data.step === 1 || (this.inTile(top, left) && this.inTile(bottom - 1, right - 1));
    return this.scale >= 1 && covered;
  }

  ask(tile) {
    this.board.askFor(this.part.key, tile);
  }

  askForDetail() {
    if (this.data.step === 1 || this.isExact()) return;
    if (this.scale < 1) return this.data.tile && this.fitted && this.ask(null);
    const [[top, bottom], [left, right]] = this.inView();
    const [y, x] = [top, left].map((start) => Math.max(0, start - 100));
    this.ask([y, x, ...[bottom - y, right - x].map((side) => Math.min(side + 100, MOST_DETAIL))]);
  }

  draw() {
    const { step, tile, window } = this.data, { scale } = this, [y, x] = this.origin();
    this.canvases.forEach((canvas, k) => {
      const pen = canvas.getContext("2d");
      const put = (image, top, left, size) => {
        pen.imageSmoothingEnabled = size < 1;
        pen.drawImage(image, x + left * scale, y + top * scale, image.width * size, image.height * size);
      };
      pen.clearRect(0, 0, canvas.width, canvas.height);
      put(this.painted[k], 0, 0, step * scale);
      if (tile && scale >= 1) put(this.painted[k + this.canvases.length], tile[0], tile[1], scale);
      if (scale >= NUMBERS_FROM * devicePixelRatio && this.isExact()) this.drawNumbers(pen, k, y, x);
      if (window) {
        const [h, w] = [window.height, window.width].map((side) => Math.max(side * scale, 9));
        const box = [x + (window.column + 0.5) * scale - w / 2, y + (window.row + 0.5) * scale - h / 2, w, h];
        for (const [strokeStyle, lineWidth] of [["#000", 4], ["#ffd700", 2]]) {
          Object.assign(pen, { strokeStyle, lineWidth }).strokeRect(...box);
        }
      }
      canvas.style.touchAction = this.fitted ? "manipulation" : "none";
    });
    this.describe();
  }

  drawNumbers(pen, k, y, x) {
    if (this.data.planes[k].channels > 1) return;
    const [[top, bottom], [left, right]] = this.inView(), { scale } = this;
    const style = { textAlign: "center", textBaseline: "middle", strokeStyle: "#000", fillStyle: "#fff" };
    Object.assign(pen, style, { font: `${scale * 0.36}px sans-serif`, lineWidth: 3, lineJoin: "round" });
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const text = [this.value(k, row, column), x + (column + 0.5) * scale, y + (row + 0.5) * scale, scale - 4];
        pen.strokeText(...text);
        pen.fillText(...text);
      }
    }
  }

  describe() {
    const [height, width] = this.data.shape;
    const shown = this.isExact() ? "pixel for pixel" : "reduced preview";
    this.say(`${width} × ${height}, ${shown}${this.data.lit ? "; chosen levels in yellow" : ""}`);
  }

  say(text) {
    set(this.readout, { textContent: text });
  }

  // The pixel under the pointer: in a preview, the nearest one that the preview holds.
  pixelAt(event) {
    const offsets = [event.offsetY, event.offsetX];
    const at = this.origin().map((start, axis) => Math.floor((offsets[axis] * devicePixelRatio - start) / this.scale));
    if (at.some((n, axis) => n < 0 || n >= this.data.shape[axis])) return null;
    return this.inTile(...at) ? at : at.map((n) => n - (n % this.data.step));
  }

  value(k, row, column) {
    const { planes, tile, step } = this.data, detailed = this.inTile(row, column);
    const plane = planes[detailed ? k + this.canvases.length : k];
    const [y, x] = detailed ? [row - tile[0], column - tile[1]] : [row / step, column / step];
    const start = (y * plane.width + x) * plane.channels;
    const values = [...plane.values.subarray(start, start + plane.channels)];
    if (plane.bytes === 4) return Number.isNaN(values[0]) ? "left out" : values[0].toFixed(2);
    return plane.channels > 1 ? `(${values.join(", ")})` : String(values[0]);
  }

  pan(down, right) {
    this.centre = [this.centre[0] + down / this.scale, this.centre[1] + right / this.scale];
    this.panned = true;
    this.draw();
  }

  listen(canvas) {
    let drag = null;
    const read = (event) => {
      const at = this.pixelAt(event);
      if (!at) return this.describe();
      const values = this.canvases.map((_, k) => this.value(k, ...at));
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
      else if (drag && at && this.data.clickable) this.board.send("pick", { row: at[0], column: at[1] });
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = (event) => event.pointerType === "mouse" && this.describe();
    canvas.onkeydown = (event) => {
      const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
      if (!move || this.fitted) return;
      event.preventDefault();
      this.pan(...move.map((sign) => sign * 60));
      this.askForDetail();
    };
  }
}
