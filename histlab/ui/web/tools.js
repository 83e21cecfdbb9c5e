// Present and Share, beside a page's views.

import { packed } from "./address.js";
import { toggle } from "./controls.js";
import { Popover } from "./popover.js";
import { copySelected } from "./clipboard.js";
import { add, set } from "./dom.js";

const NOTE = "The link opens this view, with its typed numbers or sample, settings and step. " +
  "It never holds an upload or a camera picture.";
const TOO_LONG = "The typed numbers are too long for a link; share them as a file instead.";

export class Tools {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-tools" });
    add(this.root, "button", { className: "hl-button hl-jump", textContent: "Input, settings ↓" }).onclick = () =>
      board.side.scrollIntoView();
    this.present = toggle(this.root, "Present", (present) => board.changeLocally({ present }));
    this.present.label.title = "Large type, one step at a time. Continue with → or a clicker.";
    this.controls = toggle(this.root, "Controls", (on) => document.documentElement.classList.toggle("hl-controls", on));

    this.share = new Popover(this.root, () => this.update());
    this.share.root.classList.add("hl-share");
    this.share.button.textContent = "Share";
    const { panel } = this.share;
    this.link = add(panel, "code");
    this.copy = add(panel, "button", { className: "hl-button", onclick: () => copySelected(this.link, this.copy) });
    add(panel, "p", { className: "hl-caption", textContent: NOTE });
  }

  async update() {
    const { settings } = this.board;
    set(this.present.input, { checked: settings.present === true });
    this.present.label.classList.toggle("hl-wide-only", !settings.present);
    set(this.controls.label, { hidden: !settings.present });
    if (!this.share.isOpen) return;
    const query = await packed(settings);
    set(this.link, { textContent: query ? location.origin + location.pathname + query : TOO_LONG });
    set(this.copy, { hidden: !query, textContent: "Copy" });
  }
}
