// Dragging a rectangle on a picture or a small matrix, to count only that region.

import { clamp } from "./dom.js";
import { GridViewer } from "./grid.js";
import { Sheet } from "./sheet.js";

/** @typedef {[row: number, column: number]} Place */

// A shorter move is a click, which picks a pixel.
const LEAST_DRAG = 6;

/** First and last rows and columns, counted from 0. @param {Place} from @param {Place} to */
const between = (from, to) => [Math.min, Math.max].flatMap((end) => [end(from[0], to[0]), end(from[1], to[1])]);

/** The page's fields count from 1. @param {Board} board @param {number[]} region */
function give(board, region) {
  const corners = ["top", "left", "bottom", "right"].map((side, k) => [`region.${side}`, region[k] + 1]);
  board.change(Object.fromEntries(corners));
}

/** When zoomed in, a drag pans as on any other picture. */
export class RegionViewer extends GridViewer {
  /** @type {number[] | null} */ dragged = null;

  /** @param {ViewerPart} part */
  update(part) {
    if (String(part.region) !== String(this.part.region)) this.dragged = null;
    super.update(part);
  }

  draw() {
    super.draw();
    const region = this.dragged ?? this.part.region;
    for (const canvas of this.canvases) canvas.style.cursor = region && this.fitted ? "crosshair" : "";
    if (!region) return;
    const [top, left, bottom, right] = region, [y, x] = this.origin(), { scale } = this;
    for (const canvas of this.canvases) {
      canvas.style.touchAction = "none";
      const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
      for (const [strokeStyle, lineWidth] of [["#000", 4], ["#00e5ff", 2]]) {
        Object.assign(pen, { strokeStyle, lineWidth });
        pen.strokeRect(x + left * scale, y + top * scale, (right - left + 1) * scale, (bottom - top + 1) * scale);
      }
    }
  }

  /** @param {HTMLCanvasElement} canvas */
  listen(canvas) {
    /** @type {PointerEvent | null} */ let start = null;
    /** @type {Place} */ let from = [0, 0];
    let isDrag = false;
    canvas.addEventListener("pointerdown", (event) => {
      start = this.part.region && this.fitted && this.board.connection.isLive ? event : null;
      from = this.placeOf(event);
      isDrag = false;
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!start) return;
      isDrag ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) >= LEAST_DRAG;
      if (!isDrag) return;
      this.dragged = between(from, this.placeOf(event));
      this.draw();
    });
    // Added before the viewer's own, so that the end of a drag is not also taken for a click.
    canvas.addEventListener("pointerup", (event) => {
      if (start && isDrag && this.dragged) {
        event.stopImmediatePropagation();
        give(this.board, this.dragged);
      }
      start = null;
    });
    canvas.addEventListener("pointercancel", () => {
      start = this.dragged = null;
      this.draw();
    });
    super.listen(canvas);
  }

  /** The nearest pixel, even when the pointer has left the picture. @param {PointerEvent} event @returns {Place} */
  placeOf({ offsetY, offsetX }) {
    const origin = this.origin();
    const [row, column] = [offsetY, offsetX].map((offset, axis) =>
      clamp(Math.floor((offset * devicePixelRatio - origin[axis]) / this.scale), 0, this.part.shape[axis] - 1),
    );
    return [row, column];
  }
}

export class RegionSheet extends Sheet {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    super(parent, board);
    /** @type {Place | null} */ let from = null;
    this.root.addEventListener("pointerdown", (event) => {
      from = cellUnder(event);
    });
    this.root.addEventListener("pointerup", (event) => {
      const to = cellUnder(event);
      if (from && to && board.connection.isLive && String(from) !== String(to)) give(board, between(from, to));
      from = null;
    });
    this.board = board;
  }

  /** @param {object} part */
  update(part) {
    super.update(part);
    const matrices = this.root.querySelectorAll(/** @type {"table"} */ (".hl-matrices table"));
    // On a projector they are sized to fit. A gap counts as a column.
    if (matrices.length) {
      const { rows } = matrices[0];
      this.root.className = "hl-sheet";
      this.root.style.cssText = `--rows: ${rows.length}; --across: ${matrices.length * (rows[0].cells.length + 1)}`;
    }
    for (const title of this.root.querySelectorAll("caption")) {
      title.parentElement?.classList.toggle("covered", this.board.covered.includes(title.textContent));
    }
  }
}

/** A finger's events stay with the cell that it first touched. @param {PointerEvent} event @returns {Place | null} */
function cellUnder({ clientX, clientY }) {
  const cell = document.elementFromPoint(clientX, clientY)?.closest(".regions [data-row]");
  return cell instanceof HTMLElement ? [Number(cell.dataset.row), Number(cell.dataset.column)] : null;
}
