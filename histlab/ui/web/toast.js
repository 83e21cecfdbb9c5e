// One message at the top of the window, so that it is in view wherever the controls are.

import { add } from "./dom.js";

/** @typedef {"busy" | "done" | "note" | "error"} Kind */

const GLANCE = 5000;

export class Toast {
  root = add(document.body, "div", { className: "hl-toast", ariaLive: "polite" });
  /** @type {Kind | undefined} */ kind;

  constructor() {
    addEventListener("keydown", ({ key }) => key === "Escape" && this.close());
    addEventListener("click", (event) => this.kind === "busy" || event.composedPath().includes(this.root) || this.close(), true);
  }

  /** Only "done" goes by itself. The others wait until the student moves on. @param {string} text @param {Kind} kind */
  say(text, kind) {
    this.close();
    this.kind = kind;
    const message = add(this.root, "div", { className: `hl-message ${kind}` });
    add(message, "span", { role: kind === "error" ? "alert" : null, textContent: text });
    add(message, "button", { ariaLabel: "Close this message", textContent: "×", onclick: () => this.close() });
    if (kind === "done") this.closing = setTimeout(() => this.close(), GLANCE);
  }

  close() {
    clearTimeout(this.closing);
    this.root.replaceChildren();
  }
}
