// The board's side of the talk with the server: one ask at a time, repeated until it is answered.

import { keepAddress, recall, remember } from "./address.js";
import { add, same, set } from "./dom.js";
import { katex } from "./libraries.js";
import { unpacked } from "./planes.js";

// Milliseconds without a reply before the lesson is marked, the ask repeated, and the page reloaded.
const MARK = 400, PATIENCE = 2000, LAST_RESORT = 45_000;
// The server lets an idle student's pixels go after two minutes.
const LONG_PAUSE = 60_000;
const AWAY = "The server is not answering. Steps still work, and the rest will continue when it is back.";

export class Connection {
  /** @type {Reply | undefined} */ reply;
  /** @type {Settings} What the hand has set, until a reply was made from it. */ changes = {};
  /** @type {object | null} */ pick = null;
  /** @type {Record<string, unknown>} */ details = {};
  /** @type {Map<string, Plane>} */ planes = new Map();
  /** @type {Ask | undefined} */ asked;
  /** @type {Record<string, (ask: Ask) => void>} To the fragment, or for a whole run. */ routes = {};
  isLive = true;
  memory = recall();
  run = "";
  restoring = "";
  wantsMore = false;
  isDrawing = false;
  isAway = false;
  hasDraft = false;
  progress = "";
  patience = PATIENCE;
  // When the last reply came, the wait for the next began, it was last renewed, and the server was last looked for.
  heardAt = 0; since = 0; askedAt = 0; soughtAt = 0;

  /** @param {Setup} setup */
  constructor(setup) {
    this.setup = setup;
    this.notice = add(document.body, "div", { className: "hl-notice", role: "status" });
    setInterval(() => this.watch(), 100);
    for (const kind of ["pointerup", "keyup", "change", "input"]) addEventListener(kind, (event) => this.check(event), true);
    for (const kind of ["pointermove", "pointerdown", "keydown", "focus"]) {
      addEventListener(kind, () => this.isAnswered && Date.now() - this.heardAt > LONG_PAUSE && this.ask(), true);
    }
    addEventListener("pagehide", () => remember(this.memory, this.changes));
  }

  get isAnswered() {
    return (this.reply?.answered ?? 0) >= (this.asked?.number ?? 0);
  }

  get isCurrent() {
    return this.isAnswered && this.reply?.run === this.run;
  }

  /** @param {string} run @param {(ask: Ask) => void} send */
  runStarted(run, send) {
    this.routes.page = send;
    if (run === this.run) return;
    if (this.isCurrent || !this.run) this.since = this.askedAt = Date.now();
    this.run = run;
    if (this.memory && !run.startsWith(this.memory.session)) this.restore(run.split(" ")[0]);
  }

  /** Give a session that has never seen this tab its settings and its key. @param {string} session */
  restore(session) {
    if (this.restoring !== session) this.send("page");
    this.restoring = session;
  }

  ask() {
    if (!this.isAnswered) this.wantsMore = true;
    else if (this.routes.fragment) this.send("fragment");
  }

  /** @param {"fragment" | "page"} route */
  send(route) {
    const { memory, pick, details } = this, number = (this.asked?.number ?? 0) + 1;
    if (this.isCurrent) this.since = Date.now();
    const changes = { ...this.changes }, planes = [...this.planes.keys()];
    this.asked = { number, memory, pick, details, changes, planes, ...screen() };
    this.askedAt = Date.now();
    this.wantsMore = false;
    this.routes[route]?.(this.asked);
    this.mark();
  }

  /** @param {Uint8Array} data @param {(ask: Ask) => void} send @param {() => void} draw */
  receive(data, send, draw) {
    const { reply, planes } = unpacked(data, this.planes);
    this.routes.fragment = send;
    if (!this.take(reply, planes) || this.isDrawing) return;
    // The next ask goes out first, so that the server works while the browser draws.
    this.isDrawing = true;
    setTimeout(() => {
      this.isDrawing = false;
      draw();
    });
  }

  /** @param {Reply} reply @param {Settings} settings */
  drawn(reply, settings) {
    // An untouched page keeps its plain address.
    const isTouched = Object.keys({ ...reply.memory.settings, ...this.changes }).length > 0;
    keepAddress(reply.page, isTouched ? settings : null);
    this.mark();
  }

  /** Returns whether it is fit to draw. @param {Reply} reply @param {Map<string, Plane> | null} planes */
  take(reply, planes) {
    const isSameSession = reply.memory.session === this.memory?.session;
    if (isSameSession && reply.serial <= (this.reply?.serial ?? 0)) return false;
    if (this.memory && !isSameSession && !reply.answered) return false;
    // It is still unanswered, then, and the next ask lists the planes that are here.
    if (!planes) return Boolean(this.send("fragment"));

    const took = this.isCurrent ? 0 : Date.now() - this.since;
    Object.assign(this, { reply, planes, memory: reply.memory, hasDraft: false });
    this.patience = Math.min(Math.max(PATIENCE, 2 * took), 4 * PATIENCE);
    this.heardAt = this.since = this.askedAt = Date.now();
    if (this.asked?.number === reply.answered) {
      for (const [key, value] of Object.entries(this.asked.changes)) {
        if (same(value, this.changes[key])) delete this.changes[key];
      }
      if (this.pick === this.asked.pick) this.pick = null;
      this.asked.changes = {};
    }
    // A saved lesson opens on the step in view, which the server has not yet heard of.
    const isOwed = Object.keys(this.changes).length > 0 && document.querySelector(".st-key-downloads");
    if (this.wantsMore || isOwed || !same(reply.screen, screen())) this.ask();
    return true;
  }

  /** Streamlit does not say when its widgets send, so a touch that brings no reply is checked. @param {Event} event */
  check({ type, target }) {
    if (!(target instanceof Element) || target === document.body || target.closest(".hl-column, a")) return;
    if (type === "input") this.hasDraft = true;
    const touchedAt = Date.now();
    clearTimeout(this.checking);
    this.checking = setTimeout(() => this.isCurrent && this.heardAt < touchedAt && this.ask(), MARK);
  }

  watch() {
    const { away, dismiss } = this.setup, now = Date.now(), wasAway = this.isAway;
    this.isAway = Boolean(away && document.querySelector(away));
    // Streamlit's dialog would cover the steps.
    if (this.isAway && dismiss) /** @type {HTMLElement | null} */ (document.querySelector(dismiss))?.click();

    // Asking again would start a long job afresh.
    const progress = document.querySelector(".st-key-progress")?.textContent ?? "";
    const isAdvancing = progress && progress !== this.progress;
    if (isAdvancing) Object.assign(this, { since: now - MARK, askedAt: now, patience: 4 * PATIENCE });
    this.progress = progress;

    const isOverdue = !this.isCurrent && now - this.askedAt > this.patience;
    if (!this.isAway && (wasAway || isOverdue)) {
      this.patience = wasAway ? PATIENCE : Math.min(2 * this.patience, 10 * PATIENCE);
      if (wasAway) this.since = now;
      this.send("page");
    }
    const isStuck = this.isAway || (!this.isCurrent && now - this.since > LAST_RESORT);
    if (!isStuck || this.hasDraft) this.soughtAt = now;
    else if (now - this.soughtAt > 2 * PATIENCE) this.reloadIfBack();
    this.mark();
  }

  /** After a long absence, Streamlit itself looks for the server only once a minute. */
  async reloadIfBack() {
    const heardAt = this.heardAt;
    this.soughtAt = Date.now();
    const health = await fetch(new URL("_stcore/health", document.baseURI), { cache: "no-store" }).catch(() => null);
    const isStillStuck = () => this.heardAt === heardAt && (this.isAway || Date.now() - this.since > LAST_RESORT);
    if (health?.ok) setTimeout(() => isStillStuck() && location.reload(), PATIENCE);
  }

  mark() {
    const waited = this.isCurrent ? 0 : Date.now() - this.since, { classList } = document.documentElement;
    classList.toggle("hl-waiting", waited >= MARK);
    const waiting = waited < MARK || this.progress ? "" : "Waiting for the server …";
    set(this.notice, { textContent: this.isAway || waited > 5 * PATIENCE ? AWAY : waiting });
    const board = document.querySelector(".hl-board");
    if (board) set(board, { ariaBusy: this.isCurrent && !this.isDrawing ? null : "true" });
  }
}

const screen = () => ({ sharp: devicePixelRatio >= 1.5, katex: Boolean(katex) });
