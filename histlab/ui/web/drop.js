// A file that is dropped or pasted anywhere goes to an uploader, and so takes Streamlit's own route.

import { add, set } from "./dom.js";
import { Toast } from "./toast.js";

/**
 * `take_drops` in `picker.py` writes this. `refusal` finds an uploader's own error messages.
 * @typedef {{ mostBytes: number, tooLarge: string, refusal?: string, outcome: Outcome | null }} Drops
 * @typedef {{ id: string, size: number, text: string, kind: import("./toast.js").Kind }} Outcome
 */

const HIDDEN = ".st-key-drops", UPLOADER = '[class*="st-key-uploader-"]';
const FIELD = "textarea, input:not([type=range], [type=checkbox], [type=radio], [type=file]), [contenteditable=true]";
// Milliseconds: for the hidden uploader to be drawn, for its outcome to follow, and between drag events.
const DRAWN = 10_000, ANSWERED = 1500, DRAG_ENDED = 1000;
const LINK = "That is a link, not a file. Save the picture first, or copy the picture and paste it here.";
const TEXT = "The clipboard holds text or cells, not a photo. For numbers, choose Type and paste them into its box.";

export class Dropping {
  /** @type {Drops | undefined} */ drops;
  /** @type {File | null} The latest, until the server has said what became of it. */ sending = null;
  toast = new Toast();
  overlay = add(document.body, "div", { className: "hl-drop", hidden: true });
  invitation = add(this.overlay, "div");
  isFromPage = false;

  constructor() {
    addEventListener("dragstart", () => { this.isFromPage = true; }, true);
    // A dragged link that has left the page gets no dragend.
    for (const kind of ["dragend", "pointermove"]) addEventListener(kind, () => { this.isFromPage = false; }, true);
    addEventListener("dragenter", (event) => this.dragged(event), true);
    addEventListener("dragover", (event) => this.dragged(event), true);
    // Going from one element to the next is a dragleave too, but a dragover follows it.
    addEventListener("dragleave", () => this.hideOverlayIn(100), true);
    addEventListener("drop", (event) => this.dropped(event), true);
    addEventListener("paste", (event) => this.pasted(event), true);
  }

  /** @param {Drops} drops */
  update(drops) {
    const { outcome } = drops, isNew = outcome?.id !== this.drops?.outcome?.id;
    this.drops = drops;
    // An earlier file's outcome can arrive after a later file was dropped.
    if (!outcome || !isNew || (this.sending && this.sending.size !== outcome.size)) return;
    this.sending = null;
    this.toast.say(outcome.text, outcome.kind);
  }

  /** Keep the browser from leaving the page for a file or a link. Returns whether it was one. @param {DragEvent} event */
  claim(event) {
    const types = event.dataTransfer?.types ?? [];
    const isLink = types.includes("text/uri-list") && !around(event, FIELD);
    if (this.isFromPage || !(types.includes("Files") || isLink)) return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  }

  /** @param {DragEvent} event */
  dragged(event) {
    if (!this.claim(event) || !event.dataTransfer?.types.includes("Files")) return;
    const label = around(event, UPLOADER)?.querySelector("label")?.textContent;
    set(this.invitation, { textContent: label ? `Drop here: ${label}` : "Drop your photo to use it as the input" });
    this.showOverlay(true);
    this.hideOverlayIn(DRAG_ENDED);
  }

  /** @param {boolean} isShown */
  showOverlay(isShown) {
    set(this.overlay, { hidden: !isShown });
    document.documentElement.classList.toggle("hl-dragging", isShown);
  }

  /** @param {number} delay */
  hideOverlayIn(delay) {
    clearTimeout(this.hiding);
    this.hiding = setTimeout(() => this.showOverlay(false), delay);
  }

  /** @param {DragEvent} event */
  dropped(event) {
    this.showOverlay(false);
    if (!this.claim(event) || !event.dataTransfer) return;
    if (event.dataTransfer.files.length) this.take(event.dataTransfer, around(event, UPLOADER));
    else this.toast.say(LINK, "error");
  }

  /** @param {ClipboardEvent} event */
  pasted(event) {
    const data = event.clipboardData;
    if (!data?.files.length || (data.getData("text/plain") && around(event, FIELD))) return;
    if (isPictureOfText(data)) {
      // Streamlit's table editor is a canvas, and takes cells by itself.
      if (!around(event, "canvas")) this.toast.say(TEXT, "note");
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    this.take(data, null);
  }

  /** @param {DataTransfer} data @param {Element | null} uploader One that is on show, and speaks for itself. */
  take({ files, items }, uploader) {
    const [file] = files, input = fileInput(uploader);
    const isFolder = [...items].some((item) => item.webkitGetAsEntry()?.isDirectory);
    if (files.length > 1) this.toast.say(`These ${files.length} files were not used. Give one file at a time.`, "error");
    else if (isFolder) this.refuse(file, "It is a folder. Open it, and give one picture from it.");
    else if (this.drops && file.size > this.drops.mostBytes) this.refuse(file, this.drops.tooLarge);
    else if (input) give(input, file);
    else this.send(file);
  }

  /** @param {File} file */
  async send(file) {
    const hidden = () => document.querySelector(HIDDEN), isOver = () => this.sending !== file;
    const refusals = () => [...((this.drops?.refusal && hidden()?.querySelectorAll(this.drops.refusal)) || [])];
    this.sending = file;
    this.toast.say(`Opening ${file.name} …`, "busy");
    // A change of page, or an earlier file's arrival, replaces the uploader and loses what it was sending.
    for (let tries = 0; tries < 2; tries++) {
      const input = await until(() => fileInput(hidden()), DRAWN), earlier = refusals();
      if (!input || isOver()) break;
      const refusal = () => refusals().find((it) => !earlier.includes(it))?.textContent?.replace(/^Error: /, "");
      give(input, file);
      await until(() => isOver() || refusal() || !input.isConnected, Infinity);
      const cause = refusal();
      if (cause && !isOver()) return this.fail(file, cause);
      if (await until(isOver, ANSWERED)) return;
    }
    if (!isOver()) this.fail(file, "It did not reach the server. Please try again.");
  }

  /** @param {File} file @param {string} cause */
  fail(file, cause) {
    this.sending = null;
    this.refuse(file, cause);
  }

  /** @param {File} file @param {string} cause */
  refuse(file, cause) {
    this.toast.say(`${file.name} was not used. ${cause}`, "error");
  }
}

/** @param {Event} event @param {string} selector */
function around({ target }, selector) {
  return target instanceof Element ? target.closest(selector) : null;
}

/** @param {Element | null} uploader @returns {HTMLInputElement | null} */
function fileInput(uploader) {
  return uploader?.querySelector("input[type=file]:enabled") ?? null;
}

/** As if it had been chosen in the input's dialog. @param {HTMLInputElement} input @param {File} file */
function give(input, file) {
  const chosen = new DataTransfer();
  chosen.items.add(file);
  input.files = chosen.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

/** Office programs copy a picture of the cells or words too. A copied photo's HTML has no words. @param {DataTransfer} data */
function isPictureOfText(data) {
  const { body } = new DOMParser().parseFromString(data.getData("text/html"), "text/html");
  return Boolean(body.textContent?.trim()) || data.getData("text/plain").includes("\t");
}

/** What `look` finds, as soon as it finds anything or `patience` ends. @template T @param {() => T} look @param {number} patience */
async function until(look, patience) {
  const end = Date.now() + patience;
  while (!look() && Date.now() < end) await new Promise((resolve) => setTimeout(resolve, 50));
  return look();
}
