// Present and Share, beside a page's views.

import { packed } from "./address.js";
import { toggle } from "./controls.js";
import { Popover } from "./popover.js";
import { copySelected } from "./clipboard.js";
import { add, set } from "./dom.js";

const NOTE = "The link opens this view, with its typed numbers or example, settings and step. " +
  "It never holds an upload or a camera picture.";
const TOO_LONG = "The typed numbers are too long for a link; share them as a file instead.";

export class Tools {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-tools" });
    // On a narrow screen, the links to the pages and the other tools wait behind one button.
    this.menu = add(this.root, "button", { className: "hl-button hl-menu", ariaExpanded: "false" });
    this.menu.onclick = () => {
      this.menu.ariaExpanded = String(document.documentElement.classList.toggle("hl-menu-open"));
    };
    this.jump = add(this.root, "button", { className: "hl-button hl-jump", textContent: "Input ↓", onclick: () => board.side.scrollIntoView() });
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
    const { settings, reply } = this.board;
    set(this.menu, { textContent: `☰ ${reply.title || "Menu"}` });
    set(this.jump, { hidden: !reply.places.sidebar.length });
    set(this.present.input, { checked: settings.present === true });
    set(this.controls.label, { hidden: !settings.present || !reply.places.sidebar.length });
    if (!this.share.isOpen) return;
    const query = await packed(settings);
    set(this.link, { textContent: query ? location.origin + location.pathname + query : TOO_LONG });
    set(this.copy, { hidden: !query, textContent: "Copy" });
  }
}
