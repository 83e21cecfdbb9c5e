// The heading of a step, with Back, Next and Show all.

import { add, set } from "./dom.js";
import { Words } from "./words.js";

// The step itself is sent, so that quick presses are all counted.
export function move(steps, by, send) {
  steps.now = Math.min(Math.max(steps.now + by, steps.first), steps.last);
  send("step", { to: steps.now });
}

export class Stepper {
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-stepper" });
    this.heading = new Words(this.root);
    this.heading.root.ariaLive = "polite";
    const button = (textContent, className, by) =>
      add(this.root, "button", { type: "button", textContent, className, onclick: () => move(board.page.steps, by, board.send) });
    [this.back, this.next] = [button("Back", "", -1), button("Next", "primary", 1)];
    this.label = add(this.root, "label");
    const onchange = () => board.send("step", { all: this.all.checked });
    this.all = add(this.label, "input", { type: "checkbox", role: "switch", onchange });
    add(this.label, "span", { textContent: "Show all" });
  }

  update(part) {
    const { steps: { first, now, last, all }, presenting } = this.board.page;
    this.heading.update(part);
    set(this.back, { hidden: all, disabled: now === first });
    set(this.next, { hidden: all, disabled: now === last });
    set(this.label, { hidden: presenting });
    set(this.all, { checked: all });
  }
}
