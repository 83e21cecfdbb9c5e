// An exercise's table, whose cells are typed in. Python reads and marks them: see `answer_table.py`.

import { add, set } from "./dom.js";
import { reach } from "./progress.js";
import { Words } from "./words.js";

/**
 * @typedef {"" | "right" | "carried" | "wrong" | "unread"} Verdict
 * @typedef {{ name: string, text: string, verdict: Verdict, error: string }} Marked The `text` is what was marked.
 * @typedef {{ key: string, offer: string, next: number, isShown: boolean }} Help
 * @typedef {{ header: string, variable: string }} Headed
 * @typedef {Headed & { key: string, title: string, isWhole: boolean, cells: Marked[], help: Help }} StagePart
 * @typedef {{ given: (Headed & { cells: string[] })[], stages: StagePart[], noAnswer: string, legend: string, parts: number[], isFinished: boolean }} AnswersPart
 */

const MARKS = {
  "": { sign: "", words: "" },
  right: { sign: "✓", words: "right" },
  carried: { sign: "↪", words: "carried forward" },
  wrong: { sign: "✗", words: "wrong" },
  unread: { sign: "?", words: "not readable" },
};
const FINISHED = "✓ All correct. Press New exercise for another.";
// Any but the e of 1e-3.
const LETTER = /(?![eE])\p{L}/u;
const DECIMAL_COMMA = /^[-+]?\d+,\d+%?$/;

export class Answers {
  /** @type {Stage[]} In the order of the working. */ stages = [];

  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-answers", onkeydown: (event) => this.press(event) });
    this.body = add(this.root, "div");
    this.tally = add(this.root, "div", { role: "status" });
  }

  get cells() {
    return this.stages.flatMap((stage) => stage.cells);
  }

  /** The inputs are built once, so that no reply can take the focus. @param {AnswersPart} part */
  update(part) {
    if (!this.stages.length) this.build(part);
    for (const [k, stage] of this.stages.entries()) stage.update(part.stages[k], this.board.reply.parts[part.parts[k]]);
    const verdicts = this.cells.map((cell) => cell.verdict);
    const isFinished = part.isFinished && verdicts.every(Boolean);
    if (isFinished) reach(this.board, "exercise");
    set(this.tally, {
      className: isFinished ? "hl-message verdict right" : "hl-tally",
      textContent: isFinished ? FINISHED : tally(verdicts),
    });
  }

  /** @param {AnswersPart} part */
  build(part) {
    this.stages = part.stages.map((each) => new Stage(each, this));
    // Single numbers that the working starts with stand above the table.
    const start = this.stages.findIndex((stage) => stage.isColumn);
    this.addSingles(this.stages.slice(0, start));
    this.addTable(part, this.stages.filter((stage) => stage.isColumn));
    this.addSingles(this.stages.slice(start).filter((stage) => !stage.isColumn));
    add(this.root, "div", { className: "hl-caption", textContent: part.legend });
  }

  /** @param {Stage[]} stages */
  addSingles(stages) {
    if (!stages.length) return;
    const list = add(this.body, "div", { className: "hl-singles" });
    for (const { part, cells: [cell], button } of stages) {
      const row = add(list, "div");
      add(row, "label", { htmlFor: cell.input.id, textContent: part.title });
      row.append(cell.root, button);
    }
    this.body.append(...stages.map((stage) => stage.notes));
  }

  /** @param {AnswersPart} part @param {Stage[]} stages */
  addTable({ given, noAnswer }, stages) {
    const table = add(add(this.body, "div", { className: "hl-table" }), "table", { ariaLabel: "Your working" });
    const head = table.createTHead().insertRow(), body = table.createTBody(), foot = table.createTFoot().insertRow();
    for (const { header, variable } of given) add(head, "th", { scope: "col", className: variable, innerHTML: header });
    add(foot, "td", { colSpan: given.length });
    for (const { part, button } of stages) {
      const heading = add(head, "th", { scope: "col", className: `typed ${part.variable}` });
      add(heading, "small", { textContent: part.title });
      add(heading, "span", { innerHTML: part.header });
      add(foot, "td", { className: "typed" }).append(button);
    }
    for (const k of given[0].cells.keys()) {
      const row = body.insertRow();
      for (const { cells, variable } of given) add(row, "td", { className: variable, textContent: cells[k] });
      for (const { cells, part } of stages) {
        add(row, "td", { className: part.isWhole ? "typed whole" : "typed" }).append(cells[k]?.root ?? noAnswer);
      }
    }
    this.body.append(...stages.map((stage) => stage.notes));
  }

  /** Down each column and on to the next. Tab alone goes on to the buttons, and out. @param {KeyboardEvent} event */
  press(event) {
    const { key, shiftKey, target } = event, onward = shiftKey ? -1 : 1;
    const by = { Tab: onward, Enter: onward, ArrowDown: 1, ArrowUp: -1 }[key];
    if (!by || event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    const stops = [...this.cells.map((cell) => cell.input), ...(key === "Tab" ? this.root.querySelectorAll("button") : [])];
    const here = stops.indexOf(/** @type {HTMLInputElement} */ (target)), next = stops[here + by];
    if (here < 0 || (!next && key === "Tab")) return;
    event.preventDefault();
    this.cells[here]?.finish();
    next?.focus();
    if (next instanceof HTMLInputElement) next.select();
  }

  /** All of it goes in or none, so that no number is dropped or lands in the wrong row. @param {Cell} from @param {string[][]} rows */
  paste(from, rows) {
    const { stage } = from, columns = this.stages.filter((each) => each.isColumn);
    const across = stage.isColumn ? columns.slice(columns.indexOf(stage)) : [stage];
    const top = stage.cells.indexOf(from), room = stage.cells.length - top;
    const hasHeadings = rows.length === room + 1 && rows[0].every((text) => !text || LETTER.test(text));
    const block = rows.slice(hasHeadings ? 1 : 0);
    const pasted = block.flatMap((row, y) => row.map((text, x) => ({ text, x, cell: across[x]?.cells[top + y] })))
      .filter(({ text }) => text);
    const stray = pasted.find(({ cell }) => !cell);
    if (stray) return stage.say(`Nothing was pasted. ${whyNoRoom(block, across, stray.x, top)}`, "error");

    for (const { cell, text } of pasted) cell.input.value = text;
    from.isBeingTyped = false;
    stage.say(hasHeadings ? "The first row was taken as a heading, and left out." : "");
    const changes = Object.assign({}, ...across.map((each) => each.asSetting()));
    // The old marks go at once, and the new ones come with the reply.
    this.board.changeLocally(changes);
    this.board.change(changes);
  }
}

/** A column or a single number: its cells, its button for help, and what is said about it. */
class Stage {
  button = Object.assign(document.createElement("button"), { className: "hl-button" });
  notes = Object.assign(document.createElement("div"), { className: "hl-notes" });
  remark = add(this.notes, "div", { role: "alert", hidden: true });
  errors = add(this.notes, "div", { role: "alert", hidden: true });
  hint = new Words(this.notes);

  /** @param {StagePart} part @param {Answers} answers */
  constructor(part, answers) {
    this.part = part;
    this.answers = answers;
    /** @type {Cell[]} */
    this.cells = part.cells.map((marked) => new Cell(marked, this));
    this.button.onclick = () => answers.board.change({ [this.part.help.key]: this.part.help.next });
  }

  get isColumn() {
    return this.cells.length > 1;
  }

  /** @param {StagePart} part @param {Untyped} hint */
  update(part, hint) {
    const hasNewHelp = part.help.next !== this.part.help.next;
    this.part = part;
    const texts = /** @type {string[]} */ (this.answers.board.settings[part.key]);
    for (const [k, cell] of this.cells.entries()) cell.update(part.cells[k], texts[k]);
    const errors = this.cells.filter((cell) => cell.verdict === "unread").map(({ marked }) => `${marked.name}: ${marked.error}`);
    set(this.errors, { hidden: !errors.length, className: errors.length ? "hl-message error" : "", textContent: errors.join("\n") });
    set(this.button, { textContent: part.help.offer, ariaLabel: `${part.help.offer}: ${part.title}` });
    this.hint.update(part.help.isShown ? hint : { paragraphs: [] });
    // Not if the student has gone back to typing.
    if (hasNewHelp && !(document.activeElement instanceof HTMLInputElement)) this.hint.root.scrollIntoView({ block: "nearest" });
  }

  /** Return what is in its cells. @returns {Settings} */
  asSetting() {
    return { [this.part.key]: this.cells.map((cell) => cell.input.value) };
  }

  /** A remark on a paste, in place of the last one. @param {string} text */
  say(text, kind = "note") {
    for (const { remark } of this.answers.stages) set(remark, { hidden: true, className: "", textContent: "" });
    if (!text) return;
    set(this.remark, { hidden: false, className: `hl-message ${kind}`, textContent: text });
    this.remark.scrollIntoView({ block: "nearest" });
  }
}

class Cell {
  root = document.createElement("span");
  input = add(this.root, "input", {
    // A phone's number pads have no slash for fractions.
    type: "text", id: `hl-${Math.random()}`, enterKeyHint: "next", autocomplete: "off", autocapitalize: "off", spellcheck: false,
  });
  mark = add(this.root, "span", { id: `${this.input.id}-mark`, role: "img" });
  isBeingTyped = false;

  /** @param {Marked} marked @param {Stage} stage */
  constructor(marked, stage) {
    this.marked = marked;
    this.stage = stage;
    this.input.ariaLabel = marked.name;
    this.input.setAttribute("aria-describedby", this.mark.id);
    this.input.oninput = () => this.typed();
    this.input.onpaste = (event) => this.pasted(event);
    // A student who turns to a calculator's window is still in the cell.
    this.input.onblur = () => document.activeElement === this.input || this.finish();
  }

  /** A mark is shown only beside the very text that it was given for. @returns {Verdict} */
  get verdict() {
    return this.isBeingTyped || this.input.value !== this.marked.text ? "" : this.marked.verdict;
  }

  /** @param {Marked} marked @param {string} text */
  update(marked, text) {
    this.marked = marked;
    set(this.input, { value: text });
    const { verdict } = this, { sign, words } = MARKS[verdict];
    set(this.root, { className: `hl-cell ${verdict}` });
    set(this.input, { ariaInvalid: verdict === "wrong" || verdict === "unread" ? "true" : null });
    set(this.mark, { hidden: !verdict, textContent: sign, ariaLabel: words, title: words });
  }

  /** Each key goes into the settings, which a reload keeps, but nothing is marked yet. */
  typed() {
    this.isBeingTyped = true;
    this.stage.say("");
    this.stage.answers.board.changeLocally(this.stage.asSetting());
  }

  finish() {
    if (!this.isBeingTyped) return;
    this.isBeingTyped = false;
    this.stage.answers.board.change(this.stage.asSetting());
  }

  /** @param {ClipboardEvent} event */
  pasted(event) {
    const rows = rowsIn(event.clipboardData?.getData("text/plain") ?? "");
    if (rows.length < 2) return;
    event.preventDefault();
    this.stage.answers.paste(this, rows);
  }
}

/** Copied text cut into cells, which are not read here. A single line is a column. @param {string} text */
function rowsIn(text) {
  const lines = text.trimEnd().split(/\r\n|\r|\n/);
  // Tabs come from a spreadsheet, where a cell can be empty.
  const hasTabs = lines.some((line) => line.includes("\t"));
  const rows = lines.map((line) => (hasTabs ? line.split("\t").map((it) => it.trim()) : wordsIn(line)));
  return rows.length === 1 ? rows[0].map((it) => [it]) : rows;
}

/** @param {string} line */
function wordsIn(line) {
  const words = line.replace(/ ?\/ ?/g, "/").split(/,?[\s;[\]]+|,$/);
  return words.flatMap((word) => (DECIMAL_COMMA.test(word) ? word : word.split(","))).filter(Boolean);
}

/** The block's column `x` runs off the table. @param {string[][]} block @param {Stage[]} across @param {number} x @param {number} top */
function whyNoRoom(block, across, x, top) {
  if (x >= across.length) {
    const width = block.reduce((most, row) => Math.max(most, row.length), 0);
    return `You copied ${width} columns, and there is room for ${across.length} from this cell on.`;
  }
  const { part, cells } = across[x];
  return `You copied ${block.length} rows, and “${part.title}” has room for ${Math.max(cells.length - top, 0)} from this row down.`;
}

/** As in "5 right, 1 wrong, 34 to go." @param {Verdict[]} verdicts */
function tally(verdicts) {
  const kinds = /** @type {const} */ (["right", "carried", "wrong", "unread", ""]);
  const counts = kinds.map((kind) => ({ count: verdicts.filter((it) => it === kind).length, words: MARKS[kind].words || "to go" }));
  return `${counts.filter(({ count }) => count).map(({ count, words }) => `${count} ${words}`).join(", ")}.`;
}
