// Holds the whole lesson, and draws the part of it that is in view.

import { Column } from "./column.js";
import { add } from "./dom.js";
import { Fitting } from "./fitting.js";
import { Player } from "./player.js";
import { arranged, moveStep, stillCovered } from "./stepper.js";

const NARROW = matchMedia("(max-width: 640px)");
/** @type {Record<string, number>} */
const MOVES = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const DRAGGED = ["slider", "bars"];
const USES_ARROWS = "textarea, input:not([type=checkbox]), [role=combobox], [role=application], canvas[data-testid]";

export class Board {
  /** @type {Reply} The one on show. */ reply = /** @type {never} */ (null);
  /** @type {Map<string, Plane>} */ planes = new Map();
  /** @type {Map<string, { column: Column, place?: HTMLElement }>} */ docks = new Map();
  root = Object.assign(document.createElement("div"), { className: "hl-board" });
  lesson = new Column(this.root, this);
  strip = add(this.root, "div", { className: "hl-strip" });
  fitting = new Fitting(this);
  player = new Player(this);
  /** @type {string[]} */ covered = [];

  /** @param {Replies} connection */
  constructor(connection) {
    this.connection = connection;
    NARROW.addEventListener("change", () => this.draw());
    addEventListener("keydown", (event) => this.press(event), true);
  }

  get isNarrow() {
    return NARROW.matches;
  }

  /** The settings behind what the student sees and has set. */
  get settings() {
    const { used } = this.reply, { changes } = this.connection;
    return Object.fromEntries(Object.keys(used).map((key) => [key, key in changes ? changes[key] : used[key]]));
  }

  /** @param {HTMLElement} parent */
  place(parent) {
    this.parent = parent;
    // Otherwise the lesson in hand is the last page's.
    if (this.connection.reply?.run === this.connection.run) this.draw();
  }

  /** A dock's place can come before its parts or after them. @param {string} name @param {HTMLElement} [place] */
  drawDock(name, place) {
    const dock = this.docks.get(name) ?? { column: new Column(document.createElement("div"), this) };
    this.docks.set(name, Object.assign(dock, place && { place }));
    if (!this.reply) return;
    const parts = name === "bar" ? [{ kind: "bar" }] : (this.reply.docks[name] ?? []).map((k) => this.reply.parts[k]);
    // On a phone the controls are far below the lesson, and a slider must be seen with what it moves.
    const isTuckedAway = !dock.place || dock.place.closest("details:not([open])");
    const comesAlong = this.isNarrow && !isTuckedAway && parts.some(({ kind }) => DRAGGED.includes(kind));
    const parent = comesAlong ? this.strip : dock.place;
    const { root } = dock.column;
    if (root.parentElement !== parent) parent?.append(root);
    dock.column.update(parts);
  }

  draw() {
    const { reply, planes } = this.connection;
    if (!reply) return;
    if (this.root.parentElement !== this.parent) this.parent?.append(this.root);
    if (reply.stepKey !== this.reply?.stepKey) {
      this.connection.details = {};
      this.player.reset();
      // On a phone, they come back in this view's order.
      for (const { column } of this.docks.values()) column.root.remove();
    }
    if (reply.page !== this.reply?.page) this.lesson.update([]);
    Object.assign(this, { reply, planes });
    this.root.dataset.serial = String(reply.serial); // Tests and benchmarks count frames by it.
    document.documentElement.classList.toggle("hl-presenting", this.settings.present === true);
    for (const name of new Set([...Object.keys(reply.docks), ...this.docks.keys()])) this.drawDock(name);
    const [result, rest] = arranged(this);
    this.covered = stillCovered(this);
    this.lesson.update([...result, ...rest]);
    this.fitting.update(result.length);
    this.connection.drawn(reply, this.settings);
  }

  /** Set what the lesson is made from. @param {Settings} changes */
  change(changes) {
    Object.assign(this.connection.changes, changes);
    this.connection.pick = null;
    this.connection.ask();
  }

  /** Set how the lesson is shown, which the server can hear of later. @param {Settings} changes */
  turn(changes) {
    Object.assign(this.connection.changes, changes);
    this.draw();
  }

  /** A click on a pixel, a bar or a row. @param {"pick"} _event @param {object} pick */
  send(_event, pick) {
    this.connection.pick = pick;
    this.connection.ask();
  }

  /** A viewer's tile, under its key; or which viewer is "large". @param {string} name @param {unknown} detail */
  askFor(name, detail) {
    this.connection.details[name] = detail;
    this.connection.ask();
  }

  /** A presenter's keys. @param {KeyboardEvent} event */
  press(event) {
    const by = MOVES[event.key], target = /** @type {Element} */ (event.target);
    const isTaken = event.key?.startsWith("Arrow") && target.closest?.(USES_ARROWS);
    if (!by || !this.reply || !this.settings.present || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    moveStep(this, by);
  }
}
