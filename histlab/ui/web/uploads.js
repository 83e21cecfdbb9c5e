// Every file, chosen, dropped or pasted, goes to one hidden uploader, and so takes Streamlit's own route.

import { add, set } from "./dom.js";
import { randomId } from "./settings.js";

const HIDDEN = ".st-key-uploader", UPLOADER = ".hl-uploader";
const FIELD = "textarea, input:not([type=range], [type=checkbox], [type=radio], [type=file]), [contenteditable=true]";
// Milliseconds: for the hidden uploader to be drawn, and between drag events.
const DRAWN = 10_000, DRAG_ENDED = 1000;
const LINK = "That is a link, not a file. Save the picture first, or copy the picture and paste it here.";
const TEXT = "The clipboard holds text or cells, not a photo. For numbers, choose Type and paste them into its box.";

export class Uploads {
  /** @type {UploadLimits | undefined} */ limits;
  /** @type {Promise<void>} Files go one after another, so the last one given is the last one used. */ queue = Promise.resolve();
  /** @type {BoardRequest["upload"]} A file that the server has, until it has said what became of it. */ arrived = null;
  /** @type {(outcome: Outcome) => void} */ settle = () => {};
  overlay = add(document.body, "div", { className: "hl-drop", hidden: true });
  invitation = add(this.overlay, "div");
  isFromPage = false;

  /** @param {import("./connection.js").Connection} connection */
  constructor(connection) {
    this.connection = connection;
    this.toast = connection.toast;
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

  /** @param {Outcome | null} outcome */
  receive(outcome) {
    if (!outcome || outcome.id !== this.arrived?.id) return;
    this.arrived = null;
    this.settle(outcome);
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
    if (isPictureOfText(data)) return this.toast.say(TEXT, "note");
    event.preventDefault();
    event.stopPropagation();
    this.take(data, null);
  }

  /** @param {DataTransfer} data @param {Element | null} uploader The one that it was dropped on, if any. */
  take({ files, items }, uploader) {
    const isFolder = [...items].some((item) => item.webkitGetAsEntry()?.isDirectory);
    if (files.length > 1) this.toast.say(`These ${files.length} files were not used. Give one file at a time.`, "error");
    else if (isFolder) this.refuse(files[0], "It is a folder. Open it, and give one picture from it.");
    else this.send(files[0], uploader?.getAttribute("data-slot") ?? slotFor(files[0]));
  }

  /** @param {File} file @param {string} slot One of `SLOTS` in `topics/catalog.py`. */
  send(file, slot) {
    if (this.limits && file.size > this.limits.mostBytes) this.refuse(file, this.limits.tooLarge);
    else this.queue = this.queue.then(() => this.deliver(file, slot));
  }

  /** @param {File} file @param {string} slot */
  async deliver(file, slot) {
    const hidden = () => document.querySelector(HIDDEN), id = randomId();
    const refusals = () => [...((this.limits?.refusal && hidden()?.querySelectorAll(this.limits.refusal)) || [])];
    this.toast.say(`Opening ${file.name} …`, "busy");
    // A change of page replaces the uploader too, and loses what it was sending.
    for (let tries = 0; tries < 2; tries++) {
      const input = await until(() => fileInput(hidden()), DRAWN), earlier = refusals();
      if (!input) break;
      const refusal = () => refusals().find((it) => !earlier.includes(it))?.textContent?.replace(/^Error: /, "");
      give(input, new File([file], id));
      await until(() => refusal() || !input.isConnected, Infinity);
      const cause = refusal();
      if (cause) return this.refuse(file, cause);
      /** @type {Outcome} */
      const { kind, text } = await new Promise((settle) => {
        Object.assign(this, { settle, arrived: { id, slot, name: file.name } });
        this.connection.request();
      });
      if (kind !== "missing") return this.toast.say(text, kind);
    }
    this.refuse(file, "It did not reach the server. Please try again.");
  }

  /** @param {File} file @param {string} cause */
  refuse(file, cause) {
    this.toast.say(`${file.name} was not used. ${cause}`, "error");
  }
}

/** Where a file goes that was dropped outside every uploader. A zip can only be a class's answers. @param {File} file */
function slotFor({ name }) {
  return /\.zip$/i.test(name) && document.querySelector(`${UPLOADER}[data-slot="class"]`) ? "class" : "drop";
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
