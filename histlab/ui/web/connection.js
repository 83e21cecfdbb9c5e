// The board's side of the talk with the server: one request at a time, repeated until it is answered.

import { keepAddress } from "./address.js";
import { add, set } from "./dom.js";
import { Downloads } from "./downloads.js";
import { katex } from "./libraries.js";
import { unpacked } from "./planes.js";
import { TabSettings } from "./settings.js";
import { Toast } from "./toast.js";
import { Uploads } from "./uploads.js";

// Milliseconds without a reply before the lesson is marked, the request repeated, and the page reloaded.
const MARK = 400, PATIENCE = 2000, LAST_RESORT = 45_000;
// After a long pause, Streamlit may have forgotten the fragment.
const LONG_PAUSE = 60_000;
const TYPING_PAUSE = 250, DOWNLOAD_POLL = 500;
const AWAY = "The server is not answering. Steps still work, and the rest will continue when it is back.";

export class Connection {
  settings = new TabSettings().restore();
  toast = new Toast();
  uploads = new Uploads(this);
  downloads = new Downloads(this);
  /** @type {Reply | undefined} */ reply;
  /** @type {object | null} */ pick = null;
  /** @type {Record<string, unknown>} */ details = {};
  /** @type {Map<string, Plane>} */ planes = new Map();
  /** @type {BoardRequest | undefined} The latest. */ sent;
  /** @type {{ page?: Route, fragment?: Route }} A request runs the whole script, or only its fragment. */ routes = {};
  /** @type {string | undefined} */ page;
  isLive = true;
  /** Whether anything has changed since the latest request. */ hasNews = false;
  isDrawing = false;
  isAway = false;
  progress = "";
  patience = PATIENCE;
  // When the last reply came, the wait for the next began, it was last renewed, and the server was last looked for.
  heardAt = 0; since = 0; sentAt = 0; soughtAt = 0;
  /** When a link to another page was clicked. */ leftAt = 0;

  /** @param {Setup} setup @param {() => void} draw */
  constructor(setup, draw) {
    this.setup = setup;
    this.draw = draw;
    this.notice = add(document.body, "div", { className: "hl-notice", role: "status" });
    setInterval(() => this.watch(), 100);
    addEventListener("click", ({ target, ctrlKey, metaKey, shiftKey }) => {
      const link = ctrlKey || metaKey || shiftKey ? null : /** @type {Element} */ (target).closest?.("a");
      if (link?.host === location.host && link.pathname !== location.pathname) this.leftAt = Date.now();
    }, true);
  }

  get isAnswered() {
    return (this.reply?.number ?? 0) >= (this.sent?.number ?? 0);
  }

  /** @param {string} page @param {Route} route */
  open(page, route) {
    this.routes.page = route;
    if (page === this.page) return;
    Object.assign(this, { page, routes: { page: route }, pick: null, details: {}, hasNews: true, leftAt: 0, since: Date.now() });
    this.send("page");
  }

  /** @param {Settings} changes */
  set(changes) {
    this.settings.set(changes, (this.sent?.number ?? 0) + 1, this.reply?.owners, !this.isAnswered || this.hasNews);
  }

  /** Ask for the page that the settings now give. Typing waits for a pause, though it counts at once. */
  request(isTyping = false) {
    this.hasNews = true;
    clearTimeout(this.typing);
    this.typing = isTyping ? setTimeout(() => this.request(), TYPING_PAUSE) : undefined;
    if (this.isAnswered && !isTyping) this.send(Date.now() - this.heardAt > LONG_PAUSE ? "page" : "fragment");
    this.mark();
  }

  /** @param {"fragment" | "page"} route */
  send(route) {
    // A request runs the page that is still on show, and so would undo a click on a link.
    if (Date.now() - this.leftAt < 5 * PATIENCE) return;
    const { page = "", pick, details, settings: { key, link, values } } = this;
    if (this.isAnswered) this.since = Date.now();
    // A repeat keeps its number, so that a slow reply to the first one still counts.
    const number = (this.sent?.number ?? 0) + Number(this.hasNews || this.isAnswered);
    const [upload, downloads, planes] = [this.uploads.arrived, this.downloads.wanted, [...this.planes.keys()]];
    const screen = { sharp: devicePixelRatio >= 1.5, katex: Boolean(katex) };
    this.sent = { number, key, page, link, settings: { ...values }, pick, details, upload, downloads, planes, ...screen };
    this.sentAt = Date.now();
    this.hasNews = false;
    (this.routes[route] ?? this.routes.page)?.(this.sent);
    this.mark();
  }

  /** @param {Uint8Array} data @param {Route} route */
  receive(data, route) {
    const { reply, planes } = unpacked(data, this.planes);
    if (reply.page !== this.page) return;
    this.routes.fragment = route;
    if (reply.number <= (this.reply?.number ?? 0)) return;
    // It names a plane that is no longer here, and the repeat lists those that are.
    if (!planes) return this.send("fragment");

    this.patience = Math.min(Math.max(PATIENCE, 2 * (Date.now() - this.since)), 4 * PATIENCE);
    this.heardAt = this.since = this.sentAt = Date.now();
    Object.assign(this, { reply, planes });
    this.settings.confirm(reply);
    if (this.isAnswered && this.pick === this.sent?.pick) this.pick = null;
    this.uploads.receive(reply.upload);
    this.downloads.receive(reply.download, planes);
    // The next request goes out first, so that the server works while the browser draws.
    if (this.hasNews && !this.typing) this.request();
    if (this.isDrawing) return;
    this.isDrawing = true;
    setTimeout(() => {
      this.isDrawing = false;
      this.draw();
    });
  }

  /** @param {Settings} linked */
  drawn(linked) {
    keepAddress(this.page ?? "", this.settings.isUntouched ? null : linked);
    this.mark();
  }

  watch() {
    const { away, dismiss } = this.setup, now = Date.now(), wasAway = this.isAway;
    this.isAway = Boolean(away && document.querySelector(away));
    // Streamlit's dialog would cover the steps.
    if (this.isAway && dismiss) /** @type {HTMLElement | null} */ (document.querySelector(dismiss))?.click();

    // Repeating a request would start a long job afresh.
    const progress = document.querySelector(".st-key-progress")?.textContent ?? "";
    if (progress && progress !== this.progress) Object.assign(this, { since: now - MARK, sentAt: now, patience: 4 * PATIENCE });
    this.progress = progress;

    const isOverdue = !this.isAnswered && now - this.sentAt > this.patience;
    // Only a run of the whole script stops the job that is under way.
    const isOutdated = progress && this.hasNews && !this.typing;
    if (!this.isAway && (wasAway || isOverdue || isOutdated)) {
      this.patience = wasAway ? PATIENCE : Math.min(2 * this.patience, 10 * PATIENCE);
      if (wasAway) Object.assign(this, { since: now, leftAt: 0 });
      this.send("page");
    }
    const isFileDue = this.downloads.wanted.length > 0 && now - this.heardAt > DOWNLOAD_POLL;
    if (this.isAnswered && !this.typing && (this.hasNews || isFileDue)) this.request();

    if (!this.isStuck) this.soughtAt = now;
    else if (now - this.soughtAt > 2 * PATIENCE) this.reloadIfBack();
    this.mark();
  }

  get isStuck() {
    return this.isAway || (!this.isAnswered && Date.now() - this.since > LAST_RESORT);
  }

  /** After a long absence, Streamlit itself looks for the server only once a minute. */
  async reloadIfBack() {
    this.soughtAt = Date.now();
    const health = await fetch(new URL("_stcore/health", document.baseURI), { cache: "no-store" }).catch(() => null);
    if (health?.ok) setTimeout(() => this.isStuck && location.reload(), PATIENCE);
  }

  mark() {
    const waited = this.isAnswered ? 0 : Date.now() - this.since, { classList } = document.documentElement;
    // While only a download is awaited, the lesson on show is still the right one.
    const making = this.downloads.inWords, isStale = !making || this.settings.pending.size > 0;
    classList.toggle("hl-waiting", waited >= MARK && isStale);
    const waiting = waited < MARK ? "" : "Waiting for the server …";
    set(this.notice, { textContent: this.isAway || waited > 5 * PATIENCE ? AWAY : this.progress ? "" : making || waiting });
    const board = document.querySelector(".hl-board");
    if (board) set(board, { ariaBusy: this.isAnswered && !this.hasNews && !this.isDrawing ? null : "true" });
  }
}
