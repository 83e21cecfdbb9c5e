// Shows the parts that `parts.py` describes. Each keeps its element from one redraw to the next.

import bridge from "./bridge.js";
import { Chart } from "./chart.js";
import { add } from "./dom.js";
import { loadLibraries } from "./libraries.js";
import { heardBack } from "./navigation.js";
import { receive } from "./planes.js";
import { Sheet } from "./sheet.js";
import { Stepper } from "./stepper.js";
import { Table } from "./table.js";
import { Viewer } from "./viewer.js";
import { Words } from "./words.js";

const boards = new WeakMap();

export default async function ({ parentElement, data, setTriggerValue }, libraries) {
  if (!boards.has(parentElement)) boards.set(parentElement, new Board(parentElement));
  const board = boards.get(parentElement);
  const { parts, page, planes } = receive(data);
  if (!planes) return setTriggerValue("lost", true);
  await loadLibraries(libraries);
  Object.assign(board, { planes, page, send: setTriggerValue });
  board.column.update(parts);
  board.root.ariaBusy = null;
  heardBack();
  return page && bridge(page, setTriggerValue);
}

class Board {
  constructor(parent) {
    this.root = add(parent, "div", { className: "hl-board", ariaBusy: "true" });
    this.column = new Column(this.root, this);
    this.details = {};
  }

  // All the tiles go together, since of two events at once only the last arrives.
  askFor(key, tile) {
    this.send("details", Object.assign(this.details, { [key]: tile }));
  }
}

class Column {
  constructor(parent, board) {
    this.root = add(parent, "div", { className: "hl-column" });
    this.board = board;
    this.shown = new Map();
  }

  update(parts) {
    const names = parts.map(({ kind, key }) => `${kind} ${key}`);
    for (const [name, old] of this.shown) {
      if (names.includes(name)) continue;
      old.close?.();
      old.root.remove();
      this.shown.delete(name);
    }
    const views = parts.map(({ kind }, k) => {
      if (!this.shown.has(names[k])) this.shown.set(names[k], new KINDS[kind](this.root, this.board));
      const view = this.shown.get(names[k]), place = this.root.children[k];
      if (place !== view.root) place.before(view.root);
      return view;
    });
    views.forEach((view, k) => view.update(parts[k]));
  }
}

class Beside {
  constructor(parent, board) {
    this.root = add(parent, "div", { className: "hl-beside" });
    this.sides = [new Column(this.root, board), new Column(this.root, board)];
  }

  update({ share, sides }) {
    if (share !== this.share) this.root.style.setProperty("--shares", `${(this.share = share)}fr ${1 - share}fr`);
    this.sides.forEach((side, k) => side.update(sides[k]));
  }

  close() {
    for (const side of this.sides) side.update([]);
  }
}

const KINDS = { beside: Beside, chart: Chart, sheet: Sheet, stepper: Stepper, table: Table, viewer: Viewer, words: Words };
