// A slider that follows the hand, with a field in which its value can be typed.

import { Labelled, showError } from "./controls.js";
import { add, set } from "./dom.js";
import { placeOf, readValue, trackOf, valueAt, widthOf } from "./scale.js";

/** @type {Record<string, number>} */
const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/** One thumb, or two for a range, each with a field in which its value can be typed. */
export class Slider extends Labelled {
  values = add(this.root, "span", { className: "hl-value" });
  track = add(this.root, "div", { className: "hl-track" });
  error = add(this.root, "div", { id: `${this.id}-error`, role: "alert", hidden: true });
  /** @type {HTMLInputElement[]} */ thumbs = [];
  /** @type {HTMLInputElement[]} */ fields = [];
  /** @type {number[]} Each thumb's value. A typed one can lie between the places where a thumb stops. */ ends = [];
  /** @type {number[]} The values before the typing began. */ before = [];
  trouble = "";

  /** Thumbs may pass each other. */
  get ordered() {
    return this.ends.toSorted((a, b) => a - b);
  }

  /** @param {number | number[]} value */
  show(value) {
    const { label, low, whole } = /** @type {import("./scale.js").Scale} */ (this.part);
    // A phone's number pads have no minus sign.
    const inputMode = low < 0 ? "text" : whole ? "numeric" : "decimal";
    this.ends = [value].flat();
    this.ends.forEach((_, k) => {
      if (!this.thumbs[k]) this.addEnd(k);
      const name = this.ends.length > 1 ? `${label}: ${k ? "to" : "from"}` : label;
      Object.assign(this.thumbs[k], { ariaLabel: name, ...trackOf(this.part) });
      Object.assign(this.fields[k], { ariaLabel: `Exact value: ${name}`, inputMode });
    });
    this.paint();
  }

  /** @param {number} k */
  addEnd(k) {
    const thumb = add(this.track, "input", { type: "range", id: this.id + "-".repeat(k) });
    thumb.oninput = () => this.moved(k);
    thumb.onkeydown = (event) => this.nudged(k, event);
    if (k) this.values.append("to");
    const field = add(this.values, "input", { type: "text", autocomplete: "off", spellcheck: false, enterKeyHint: "done" });
    field.setAttribute("aria-describedby", this.error.id);
    field.onfocus = () => {
      this.before = this.ordered;
      field.select();
    };
    field.oninput = () => this.typed(field);
    field.onchange = () => (this.trouble ? showError(this.error, this.trouble) : this.paint());
    this.thumbs.push(thumb);
    this.fields.push(field);
  }

  /** @param {number} k */
  moved(k) {
    this.ends[k] = valueAt(this.part, this.thumbs[k].valueAsNumber);
    this.paint();
    this.giveEnds();
  }

  /** From a typed value, an arrow goes to the next stop, where the thumb may be already. @param {number} k @param {KeyboardEvent} event */
  nudged(k, event) {
    const stop = valueAt(this.part, this.thumbs[k].valueAsNumber);
    if (Math.sign(stop - this.ends[k]) !== ARROWS[event.key]) return;
    event.preventDefault();
    this.moved(k);
  }

  /** A number counts as it is typed. While the text is no such number, the value is what it was before. @param {HTMLInputElement} typedIn */
  typed(typedIn) {
    const read = this.fields.map((field) => readValue(this.part, field.value));
    const ends = read.filter((it) => typeof it === "number"), isReversed = ends[0] > ends[1];
    this.trouble = isReversed ? "The first number must not be above the second." : (read.find((it) => typeof it === "string") ?? "");
    for (const [k, field] of this.fields.entries()) field.ariaInvalid = String(isReversed || typeof read[k] === "string");
    this.ends = this.trouble ? [...this.before] : ends;
    this.fit(typedIn);
    this.paintTrack();
    this.giveEnds(true);
  }

  giveEnds(isTyping = false) {
    this.give(this.ends.length > 1 ? this.ordered : this.ends[0], { isTyping });
  }

  paintTrack() {
    const { ordered, part } = this, { min, max } = trackOf(part);
    const shares = ordered.map((end) => (100 * (placeOf(part, end) - min)) / (max - min)), [from, to] = [0, ...shares].slice(-2);
    this.track.style.cssText = `--from: ${from}%; --to: ${to}%`;
    for (const [k, end] of this.ends.entries()) set(this.thumbs[k], { ariaValueText: String(end), value: String(placeOf(part, end)) });
  }

  paint() {
    this.paintTrack();
    this.fields.forEach((field, k) => {
      set(field, { value: String(this.ordered[k]), ariaInvalid: null });
      this.fit(field);
    });
    this.trouble = "";
    showError(this.error, "");
  }

  /** Its width holds still during a drag, and grows for a longer text. @param {HTMLInputElement} field */
  fit(field) {
    field.style.setProperty("--letters", String(Math.max(widthOf(this.part), field.value.length)));
  }
}
