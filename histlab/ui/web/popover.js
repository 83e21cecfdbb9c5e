// A button that opens a panel under it. Shutting the panel loses nothing, as its controls hold no state.

import { add, set } from "./dom.js";

export class Popover {
  /** @param {HTMLElement} parent @param {() => void} toggled */
  constructor(parent, toggled) {
    this.toggled = toggled;
    this.root = add(parent, "div", { className: "hl-popover" });
    this.button = add(this.root, "button", { className: "hl-button", ariaExpanded: "false", onclick: () => this.show(!this.isOpen) });
    this.panel = add(this.root, "div", { hidden: true });
  }

  get isOpen() {
    return !this.panel.hidden;
  }

  /** @param {boolean} isOpen */
  show(isOpen) {
    if (!isOpen && this.panel.contains(document.activeElement)) this.button.focus();
    set(this.panel, { hidden: !isOpen });
    set(this.button, { ariaExpanded: String(isOpen) });
    for (const kind of ["pointerdown", "keydown", "focusin"]) (isOpen ? addEventListener : removeEventListener)(kind, this.shutIfLeft);
    this.toggled();
  }

  shutIfLeft = (/** @type {Event} */ event) => {
    const isLeft = event instanceof KeyboardEvent ? event.key === "Escape" : !event.composedPath().includes(this.root);
    if (isLeft) this.show(false);
  };
}
