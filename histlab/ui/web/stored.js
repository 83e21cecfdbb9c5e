// Stands in for the connection in a saved lesson. It looks replies up, and works nothing out.

import { add, same } from "./dom.js";
import { TabSettings } from "./settings.js";

/**
 * `render/offline.py` writes this. `levels` is a plane that holds the level of every pixel on show.
 * @typedef {{ places: Record<string, number>, change: Untyped }} Other
 * @typedef {{ first: Reply, others: Other[], levels: { plane: string, step: number } | null }} Stored
 */

const NEEDS_THE_APP = "That needs the app. This file holds the lesson as it was saved.";

export class StoredReplies {
  isLive = false;
  isAnswered = true;
  settings = new TabSettings();
  /** @type {Untyped} */ pick = null;
  /** @type {Record<string, unknown>} */ details = {};

  /** @param {Stored} stored @param {Map<string, Plane>} planes @param {() => void} draw */
  constructor(stored, planes, draw) {
    this.stored = stored;
    this.planes = planes;
    this.draw = draw;
    this.reply = stored.first;
    this.notice = add(document.body, "div", { className: "hl-notice", role: "status" });
  }

  /** @param {Settings} changes */
  set(changes) {
    this.settings.set(changes, 0);
  }

  request(isTyping = false) {
    const { pick, settings } = this, { used } = this.reply;
    const keys = ["level", "row", "column"].filter((key) => key in used);
    const wanted = keys.map((key) => settings.shown(key, used[key]));
    // A field that is being typed in can be empty for a moment.
    if (isTyping && wanted.some((value) => typeof value === "string")) return;
    // What stays pending are the step and the like, which are the board's own.
    for (const key of keys) settings.pending.delete(key);
    this.pick = null;
    if (!pick && same(wanted, keys.map((key) => used[key]))) return;

    const suits = (/** @type {Other} */ { change }) =>
      same(wanted, keys.map((key) => changed(this.stored.first.used, change.used)[key]));
    const found = pick ? this.nearest(this.placeOf(pick)) : this.stored.others.find(suits);
    if (found) this.reply = changed(this.stored.first, found.change);
    else this.say(NEEDS_THE_APP);
    this.draw();
  }

  /** @param {Untyped} pick @returns {Record<string, number>} */
  placeOf(pick) {
    if (pick.axis) return { [pick.axis]: pick.value };
    const { levels } = this.stored, plane = levels && this.planes.get(levels.plane);
    if (!levels || !plane || !("row" in pick)) return pick;
    const [y, x] = [pick.row, pick.column].map((place) => Math.floor(place / levels.step));
    return { r: plane.values[y * plane.width + x] };
  }

  /** The first of those that are equally near. @param {Record<string, number>} place */
  nearest(place) {
    const axes = Object.keys(place), candidates = this.stored.others.filter(({ places }) => axes.every((axis) => axis in places));
    const distances = candidates.map(({ places }) => Math.hypot(...axes.map((axis) => places[axis] - place[axis])));
    return candidates[distances.indexOf(Math.min(...distances))];
  }

  /** @param {string} text */
  say(text) {
    this.notice.textContent = text;
    setTimeout(() => (this.notice.textContent = ""), 4000);
  }

  /** A file has no address to keep, and waits for nothing. */
  drawn() {}
}

/** Undoes `difference` in `packing.py`. @param {Untyped} old @param {Untyped} change @returns {Untyped} */
function changed(old, change = {}) {
  if (Array.isArray(change)) return change[0];
  const copy = Array.isArray(old) ? [...old] : { ...old };
  for (const [key, inner] of Object.entries(change)) copy[key] = changed(old[key], inner);
  return copy;
}
