// Questions that take an answer. Python sends each right answer along, so they work with no server.

import { Column } from "./column.js";
import { add, set } from "./dom.js";
import { reach } from "./progress.js";
import { Words } from "./words.js";

// As in `lesson/settings.py`.
const ANSWER = "question.";

/** The setting that holds an answer. It outlasts a reload, and is in no link. @param {Board} board @param {string} key */
const keyOf = (board, key) => `${ANSWER}${board.page}.${key}`;

/** @param {Board} board @param {string} key */
const answerTo = (board, key) => board.connection.settings.values[keyOf(board, key)];

/** A prompt and its choices, beside an example that gives way to the result. */
export class Question {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-beside hl-question" });
    const left = add(this.root, "div", { className: "hl-column" });
    this.words = new Words(left);
    this.choices = add(left, "div", { className: "hl-choices", role: "group", ariaLabel: "Your answer" });
    this.verdict = new Words(left);
    this.verdict.root.role = "status";
    /** @type {Column} */
    this.shown = new Column(this.root, board);
  }

  /** @param {QuestionPart} part */
  update({ key, lead = [], prompt, choices, example, result }) {
    const { board } = this, chosen = choices[Number(answerTo(board, key) ?? -1)];
    this.words.update({ paragraphs: [...lead, prompt] });
    while (this.choices.children.length > choices.length) this.choices.lastChild?.remove();
    choices.forEach((choice, k) => {
      const button = this.choices.querySelectorAll("button")[k] ?? add(this.choices, "button"), isChosen = choice === chosen;
      set(button, { className: `hl-button ${isChosen ? standing(choice) : ""}`, textContent: choice.text, ariaPressed: String(isChosen) });
      set(button, { onclick: () => this.choose(key, k) });
    });
    const sign = chosen?.isRight ? "✓ Yes." : "✗ No.";
    this.verdict.update({ paragraphs: chosen ? [`<div class="hl-message verdict ${standing(chosen)}"><b>${sign}</b> ${chosen.why}</div>`] : [] });
    this.shown.update(chosen && result.length ? result : example);
  }

  /** @param {string} key @param {number} choice */
  choose(key, choice) {
    const { board } = this;
    board.changeLocally({ [keyOf(board, key)]: choice });
    const all = /** @type {QuestionPart[]} */ (board.reply.parts.filter(({ kind }) => kind === "question"));
    if (all.every((it) => it.choices[Number(answerTo(board, it.key) ?? -1)]?.isRight)) reach(board, "questions");
  }

  close() {
    this.shown.update([]);
  }
}

/** @param {{ isRight: boolean }} choice */
const standing = ({ isRight }) => (isRight ? "right" : "wrong");

/** A table with cells to fill in. A cell with no hint is given. */
export class Blanks {
  /** @type {{ input: HTMLInputElement, value: number, hint: string }[]} */ blanks = [];

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-column hl-answers hl-blanks" });
    this.table = add(add(this.root, "div", { className: "hl-table" }), "table", { ariaLabel: "Your working" });
    this.foot = add(this.root, "div", { className: "hl-foot" });
    this.hint = add(this.foot, "div", { role: "status" });
    this.help = add(this.foot, "button", { className: "hl-quiet", textContent: "Show me the next one" });
    /** @type {Column} */
    this.result = new Column(this.root, board);
  }

  /** @param {BlanksPart} part */
  update(part) {
    if (!this.blanks.length) this.build(part);
    for (const blank of this.blanks) {
      const { input } = blank, isTyping = input === document.activeElement;
      const verdict = isRight(blank) ? "right" : input.value.trim() && !isTyping ? "wrong" : "";
      set(/** @type {Element} */ (input.parentElement), { className: `hl-cell ${verdict}` });
      set(/** @type {Element} */ (input.nextElementSibling), { textContent: { right: "✓", wrong: "✗", "": "" }[verdict] });
      set(input, { ariaInvalid: String(verdict === "wrong") });
    }
    const open = this.blanks.filter((blank) => !isRight(blank));
    const next = open.find(({ input }) => input.ariaInvalid === "true") ?? open[0];
    set(this.hint, { textContent: next ? `${next.input.ariaInvalid === "true" ? "✗ Not yet." : "Next:"} ${next.hint}` : "" });
    set(this.foot, { hidden: !next });
    this.help.onclick = () => {
      next.input.value = String(next.value);
      this.keep(part.key);
    };
    this.result.update(next ? [] : part.parts);
  }

  /** @param {BlanksPart} part */
  build({ key, headers, rows }) {
    const head = this.table.createTHead().insertRow(), body = this.table.createTBody(), typed = answerTo(this.board, key);
    for (const textContent of headers) add(head, "th", { scope: "col", textContent });
    for (const cells of rows) {
      const row = body.insertRow();
      for (const [k, { value, hint }] of cells.entries()) {
        const box = add(row, "td", hint ? { className: "typed" } : { textContent: String(value) });
        if (!hint) continue;
        const cell = add(box, "span"), place = this.blanks.length;
        const input = add(cell, "input", { inputMode: "decimal", autocomplete: "off", ariaLabel: `Level ${cells[0].value}: ${headers[k]}` });
        add(cell, "span", { ariaHidden: "true" });
        input.value = Array.isArray(typed) ? (typed[place] ?? "") : "";
        input.oninput = () => this.keep(key);
        // Leaving a cell marks it. It may be left because the screen is being taken away.
        input.onblur = () => setTimeout(() => this.board.draw());
        input.onkeydown = (/** @type {KeyboardEvent} */ event) => void (event.key === "Enter" && (this.blanks[place + 1]?.input ?? this.help).focus());
        this.blanks.push({ input, value, hint });
      }
    }
  }

  /** @param {string} key */
  keep(key) {
    this.board.changeLocally({ [keyOf(this.board, key)]: this.blanks.map(({ input }) => input.value) });
  }

  close() {
    this.result.update([]);
  }
}

/** Whether a cell holds its value: as a decimal with a point or a comma, a fraction or a percentage. @param {Blanks["blanks"][0]} blank */
function isRight({ input, value }) {
  const [, top, bottom, percent] = input.value.normalize("NFKC").replace(",", ".").match(/^\s*([\d.]+)\s*(?:\/\s*(\d+)|(%))?\s*$/) ?? [];
  return Math.abs(Number(top) / Number(bottom ?? (percent ? 100 : 1)) - value) < 1e-9;
}
