// Present and Share, beside a page's views.

import { packed } from "./address.js";
import { toggle } from "./controls.js";
import { add, set } from "./dom.js";

const NOTE = "The link opens this view, with its typed numbers or sample, settings and step. " +
  "It never holds an upload or a camera picture.";
const TOO_LONG = "The typed numbers are too long for a link; share them as a file instead.";

export class Bar {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-tools" });
    add(this.root, "button", { className: "hl-button hl-jump", textContent: "Input, settings ↓" }).onclick = () =>
      document.querySelector(".st-key-controls")?.scrollIntoView();
    this.present = toggle(this.root, "Present", (present) => board.turn({ present }));
    this.present.label.title = "Large type, one step at a time. Continue with → or a clicker.";
    this.controls = toggle(this.root, "Controls", (on) => document.documentElement.classList.toggle("hl-controls", on));

    this.share = add(this.root, "details", { className: "hl-share", ontoggle: () => this.update() });
    add(this.share, "summary", { className: "hl-button", textContent: "Share" });
    const panel = add(this.share, "div");
    this.link = add(panel, "code");
    this.copy = add(panel, "button", { className: "hl-button", onclick: () => this.copyLink() });
    add(panel, "p", { className: "hl-caption", textContent: NOTE });
    const shut = () => set(this.share, { open: false });
    addEventListener("pointerdown", (event) => event.composedPath().includes(this.share) || shut());
    addEventListener("keydown", ({ key }) => key === "Escape" && shut());
  }

  async update() {
    const { settings } = this.board;
    set(this.present.input, { checked: settings.present === true });
    this.present.label.classList.toggle("hl-wide-only", !settings.present);
    set(this.controls.label, { hidden: !settings.present });
    if (!this.share.open) return;
    const query = await packed(settings);
    set(this.link, { textContent: query ? location.origin + location.pathname + query : TOO_LONG });
    set(this.copy, { hidden: !query, textContent: "Copy" });
  }

  async copyLink() {
    getSelection()?.selectAllChildren(this.link);
    // Browsers offer the clipboard only over HTTPS or on localhost.
    const isCopied = await navigator.clipboard?.writeText(this.link.textContent).then(() => true, () => false);
    this.copy.textContent = isCopied || document.execCommand("copy") ? "Copied" : "Selected";
  }
}
