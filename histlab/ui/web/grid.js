// The lines between CLAHE's tiles, over each picture that has them.

import { Viewer } from "./viewer.js";

export class GridViewer extends Viewer {
  draw() {
    super.draw();
    const [height, width] = this.part.shape, [y, x] = this.origin(), { scale } = this;
    const thick = Math.max(1, Math.round(devicePixelRatio));
    this.part.tileSizes.forEach((size, k) => {
      const pen = this.canvases[k].getContext("2d");
      if (!size || !pen) return;
      const [tall, wide] = size;
      pen.fillStyle = "#22c8e6";
      for (let row = tall; row < height; row += tall) pen.fillRect(x, Math.round(y + row * scale), width * scale, thick);
      for (let column = wide; column < width; column += wide) pen.fillRect(Math.round(x + column * scale), y, thick, height * scale);
    });
  }
}
