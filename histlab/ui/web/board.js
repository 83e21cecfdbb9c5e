// Holds a whole page, controls and lesson, and draws the part of it that is in view.

import { Column } from "./column.js";
import { add, set } from "./dom.js";
import { Fitting } from "./fitting.js";
import { Player } from "./player.js";
import { arranged, moveStep, stillCovered } from "./stepper.js";

// As in the style sheets.
const NARROW = matchMedia("(max-width: 900px)"), PHONE = matchMedia("(max-width: 640px)");
/** @type {Record<string, number>} */
const MOVES = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const DRAGGED = ["slider", "bars"];
const USES_ARROWS = "textarea, select, input:not([type=checkbox]), [role=application]";

export class Board {
  /** @type {Reply} The one on show. */ reply = /** @type {never} */ (null);
  /** @type {Map<string, Plane>} */ planes = new Map();
  layout = Object.assign(document.createElement("div"), { className: "hl-layout" });
  side = add(this.layout, "div", { className: "hl-sidebar" });
  title = add(this.side, "h1");
  sidebar = new Column(this.side, this);
  main = add(this.layout, "div", { className: "hl-main" });
  toolbar = new Column(this.main, this, "hl-toolbar");
  purpose = new Column(this.main, this, "hl-purpose");
  above = new Column(this.main, this, "hl-above");
  root = add(this.main, "div", { className: "hl-board" });
  lesson = new Column(this.root, this);
  strip = new Column(this.root, this, "hl-strip");
  menus = new Column(document.createElement("div"), this, "hl-menus");
  fitting = new Fitting(this);
  player = new Player(this);
  isGoingOn = false;
  /** @type {string[]} */ covered = [];
  /** @type {string | undefined} */ page;

  /** @param {Replies} connection */
  constructor(connection) {
    this.connection = connection;
    for (const query of [NARROW, PHONE]) query.addEventListener("change", () => this.draw());
    addEventListener("keydown", (event) => this.press(event), true);
  }

  get isNarrow() {
    return NARROW.matches;
  }

  get isPhone() {
    return PHONE.matches;
  }

  /** The connection, for the controls that a saved lesson never has. */
  get server() {
    return /** @type {import("./connection.js").Connection} */ (this.connection);
  }

  /** The settings of the view on show, which its link holds. */
  get settings() {
    const { settings } = this.connection;
    return Object.fromEntries(Object.entries(this.reply.used).map(([key, used]) => [key, settings.shown(key, used)]));
  }

  /** @param {HTMLElement} parent @param {string} page */
  place(parent, page) {
    if (this.layout.parentElement !== parent) parent.append(this.layout);
    if (page === this.page) return;
    this.page = page;
    set(this.title, { textContent: "" });
    document.documentElement.classList.remove("hl-menu-open");
    this.layout.classList.toggle("home", !page);
    for (const column of [this.sidebar, this.toolbar, this.purpose, this.above, this.lesson, this.strip]) column.update([]);
  }

  draw() {
    const { reply, planes } = this.connection;
    if (!reply || reply.page !== this.page) return;
    if (this.reply && reply.stepKey !== this.reply.stepKey) {
      this.connection.details = { Code: this.connection.details.Code };
      this.player.reset();
    }
    Object.assign(this, { reply, planes });
    this.root.dataset.serial = String(reply.number); // Tests and benchmarks count frames by it.
    document.documentElement.classList.toggle("hl-presenting", this.settings.present === true && this.page !== "");
    const { nav = [], toolbar, sidebar, purpose, main = [] } = reply.places;
    // On a narrow screen the controls are far below the lesson, and a slider must be seen with what it moves.
    const dragged = this.isNarrow ? sidebar.filter((k) => DRAGGED.includes(reply.parts[k].kind)) : [];
    set(this.title, { textContent: reply.title });
    set(this.toolbar.root.dataset, { title: reply.title });
    this.layout.classList.toggle("bare", !sidebar.length);
    this.purpose.update(purpose);
    this.menus.update(nav);
    this.toolbar.update(toolbar);
    this.sidebar.update(sidebar.filter((k) => !dragged.includes(k)));
    this.strip.update(dragged);
    this.above.update(main);
    const [result, rest] = arranged(this);
    this.covered = stillCovered(this);
    this.lesson.update([...result, ...rest]);
    this.fitting.update(result.length);
    this.connection.drawn(this.settings);
    if (!this.isGoingOn || !this.connection.isAnswered) return;
    this.isGoingOn = false;
    this.lesson.root.children[this.lesson.root.children.length - reply.places.onward.length]?.scrollIntoView({ behavior: "smooth" });
  }

  /** Change settings that the lesson is made from. @param {Settings} changes */
  change(changes, isTyping = false) {
    this.connection.set(changes);
    this.connection.pick = null;
    this.connection.request(isTyping);
  }

  /** Change settings that need no new lesson, such as the step in view. @param {Settings} changes */
  changeLocally(changes) {
    this.connection.set(changes);
    this.draw();
  }

  /** Send a click on a pixel, a bar or a row. @param {"pick"} _event @param {object} pick */
  send(_event, pick) {
    this.connection.pick = pick;
    this.connection.request();
  }

  /** Ask for more than a reply usually holds: a viewer's tile, a "large" preview, or the "Code". @param {string} name @param {unknown} detail */
  askFor(name, detail) {
    this.connection.details[name] = detail;
    this.connection.request();
  }

  /** Open what follows the lesson, and scroll to it once it has come. */
  goOn() {
    this.isGoingOn = true;
    this.askFor("questions", true);
    this.draw();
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
