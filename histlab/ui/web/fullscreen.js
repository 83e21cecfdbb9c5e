// A viewer over the whole screen, with a wipe between its first picture and another.

import { add, set } from "./dom.js";

export class FullScreen {
  /** @param {import("./viewer.js").Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.dialog = add(viewer.root, "dialog", { className: "hl-full", ariaLabel: "The pictures, full screen", onclose: () => this.closed() });
    this.opener = viewer.button("Full screen", "Full screen", () => (this.dialog.open ? this.shut() : this.open()));
    this.other = add(viewer.bar, "select", { ariaLabel: "Compare with", hidden: true, onchange: () => this.arrange() });
    this.wipe = add(viewer.body, "div", { className: "hl-wipe", hidden: true });
    this.slider = add(this.wipe, "input", { type: "range", ariaLabel: "Wipe between the two pictures", oninput: () => this.arrange() });
    // Esc leaves the browser's full screen without reaching the dialog.
    viewer.body.onfullscreenchange = () => void (document.fullscreenElement || this.shut());
  }

  open() {
    const { viewer } = this;
    const others = viewer.part.panels.flatMap(({ title }, k) => (k === 0 || viewer.isCovered(k) ? [] : [new Option(title, String(k))]));
    this.other.replaceChildren(...others);
    // The page behind keeps its shape.
    viewer.root.style.height = `${viewer.root.offsetHeight}px`;
    this.dialog.append(viewer.body);
    this.dialog.showModal();
    // An iPhone has no such thing, and there the dialog fills the window.
    viewer.body.requestFullscreen?.().catch(() => {});
    this.arrange();
    (others.length ? this.slider : this.opener).focus();
    if (viewer.part.step > 1) viewer.board.askFor("large", viewer.part.key);
  }

  shut() {
    if (this.dialog.open) this.dialog.close();
  }

  closed() {
    const { viewer } = this;
    this.dialog.before(viewer.body);
    viewer.root.style.height = "";
    this.arrange();
    this.opener.focus();
    if (viewer.board.connection.details.large) viewer.board.askFor("large", null);
  }

  arrange() {
    const { open } = this.dialog, { row, body } = this.viewer, count = this.other.length + 1;
    const name = open ? "Close" : "Full screen";
    set(this.opener, { textContent: name, ariaLabel: name, title: name });
    set(this.other, { hidden: !open || count < 3 });
    set(this.wipe, { hidden: !open || count < 2 });
    for (const [k, figure] of [...row.children].entries()) figure.classList.toggle("compared", k === Number(this.other.value || -1));
    body.style.setProperty("--wipe", `${this.slider.value}%`);
  }

  /** The wipe covers the canvas. @param {number[]} size */
  span([height, width]) {
    set(this.wipe.style, { height: `${height}px` });
    this.viewer.body.style.setProperty("--wide", `${width}px`);
  }
}
