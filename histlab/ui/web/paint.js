// Turns a plane of levels into a canvas of colours.

import { clamp } from "./dom.js";

/** @typedef {HTMLCanvasElement & { image: ImageData }} Painted */

/** @type {(...channels: number[]) => number} */
const rgba = (r, g, b) => (255 << 24) | (b << 16) | (g << 8) | r;
const palette = (/** @type {(shade: number) => number[]} */ colour) => Uint32Array.from({ length: 256 }, (_, v) => rgba(...colour(v)));
/** @type {Record<string, Uint32Array>} */
const PALETTES = {
  grey: palette((v) => [v, v, v]),
  heat: palette((v) => [0, 255, 510].map((start) => clamp(3 * v - start, 0, 255))),
  hue: palette((v) => [0, 4, 2].map((turn) => 255 * clamp(Math.abs((((v * 6) / 255 + turn) % 6) - 3) - 1, 0, 1))),
  dimmed: palette((v) => [v * 0.6, v * 0.6, v * 0.6]),
};
const LIT = rgba(255, 215, 0);
const LEFT_OUT = rgba(96, 125, 160);

/** @param {Plane["values"]} values @param {number} low @param {number} high */
function stretched(values, low, high) {
  const shades = new Uint8ClampedArray(values.length);
  for (let i = 0, k = 255 / (high - low); i < values.length; i++) shades[i] = (values[i] - low) * k;
  return new Uint8Array(shades.buffer);
}

/** @type {(width: number, height: number) => Painted} */
const blank = (width, height) => Object.assign(document.createElement("canvas"), { width, height, image: new ImageData(width, height) });

/**
 * `first` is the plane whose levels decide which pixels are lit. `old` is painted over if it fits.
 * @param {Plane} plane @param {Panel} panel @param {Plane} first @param {number[] | null} lit @param {Painted} [old]
 */
export function paint(plane, panel, first, lit, old) {
  const { values, width, height, channels } = plane;
  const canvas = old?.width === width && old.height === height ? old : blank(width, height), { image } = canvas;
  const out = new Uint32Array(image.data.buffer);
  const [low, high] = panel.shades;
  const shades = plane.bytes === 1 && low === 0 && high === 255 ? values : stretched(values, low, high);

  if (channels === 3) {
    for (let i = 0, j = 0; i < out.length; i++, j += 3) out[i] = rgba(shades[j], shades[j + 1], shades[j + 2]);
  } else {
    const colours = PALETTES[lit ? "dimmed" : panel.palette];
    for (let i = 0; i < out.length; i++) out[i] = colours[shades[i]];
    if (plane.bytes === 4) for (let i = 0; i < out.length; i++) if (Number.isNaN(values[i])) out[i] = LEFT_OUT;
  }
  if (lit) {
    const [from, to] = lit, levels = first.values;
    for (let i = 0; i < out.length; i++) if (levels[i] >= from && levels[i] <= to) out[i] = LIT;
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
