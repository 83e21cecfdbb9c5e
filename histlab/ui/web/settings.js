// The one copy of the settings that counts. The server keeps none, and gets all of them each time.

// As in `lesson/settings.py`.
const PRIVATE = "private.", OWNER = "@input";
const STORED = "histlab";

export class TabSettings {
  /** @type {Settings} Null means that a key is not set. */ values = {};
  /** @type {Map<string, number>} Each key that no reply has been made from, with the request that will carry it. */
  pending = new Map();
  /** The query that the tab was opened with, until the server has turned it into settings. */ link = "";
  /** The name of this tab's files on the server. No address holds it. */ key = randomId();

  /** What a control shows: the user's change, or else the value that the lesson used. @param {string} key @param {unknown} used */
  shown(key, used) {
    return this.pending.has(key) ? this.values[key] : used;
  }

  /**
   * Take a user's change. A setting that belongs to an input is marked with the input on show.
   * @param {Settings} changes @param {number} request @param {Record<string, string>} owners
   */
  set(changes, request, owners = {}, isReplyDue = false) {
    // If another input may be on its way, the server does the marking.
    const isInputKnown = !isReplyDue || [...this.pending.keys()].every((key) => key.replace(OWNER, "") in owners);
    for (const [key, value] of Object.entries(changes)) {
      this.values[key] = value;
      this.pending.set(key, request);
      if (!(key in owners)) continue;
      this.values[key + OWNER] = isInputKnown ? owners[key] : null;
      this.pending.set(key + OWNER, request);
    }
  }

  /** Take what the server worked out from a click, a link or a file, unless the user has changed it since. @param {Reply} reply */
  confirm({ number, updates }) {
    for (const [key, request] of this.pending) if (request <= number) this.pending.delete(key);
    for (const [key, value] of Object.entries(updates)) if (!this.pending.has(key)) this.values[key] = value;
    this.link = "";
  }

  /** The uploads, the name and the observations. */
  get privateKeys() {
    return Object.keys(this.values).filter((key) => key.startsWith(PRIVATE));
  }

  get isUntouched() {
    return Object.keys(this.values).length === this.privateKeys.length;
  }

  /** Carry on from the page that this tab had before. Another address keeps only what is private. */
  restore() {
    this.link = location.search;
    // Only as the page goes, since a tab opened from this one gets a copy of its storage.
    addEventListener("pagehide", () => this.store());
    // A page that comes back from the browser's cache has missed what was set since.
    addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
    try {
      const { key, values, link, address } = JSON.parse(sessionStorage.getItem(STORED) ?? "");
      sessionStorage.removeItem(STORED);
      Object.assign(this, { key: key ?? this.key, values: { ...values } });
      // The address can still change while a reload is under way.
      const [{ type }] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
      if (values && (address === location.href || type === "reload")) this.link = link;
      else this.values = Object.fromEntries(this.privateKeys.map((name) => [name, values[name]]));
    } catch {} // Nothing is stored, or storage is off.
    return this;
  }

  store() {
    const { key, values, link } = this;
    try {
      sessionStorage.setItem(STORED, JSON.stringify({ key, values, link, address: location.href }));
    } catch {} // Storage is off or full, and the address still holds the view.
  }
}

export function randomId() {
  return Array.from(crypto.getRandomValues(new Uint8Array(24)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
