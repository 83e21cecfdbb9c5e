// One problem of a homework file, in the table of Exercises. It stands in for the board, and marks nothing.

import { Answers } from "./answers.js";
import { add } from "./dom.js";

/**
 * @typedef {{ key: string, title: string, header: string, variable: string, isWhole: boolean, names: string[], formula: string }} EmptyStage
 * @typedef {{ statement: string, levels: number, given: { header: string, variable: string }[], stages: EmptyStage[] }} Layout
 * @typedef {{ topic: string, title: string, layouts: Layout[], problems: [layout: number, given: string[][], matrix: number[][]][] }} Pool
 * @typedef {Record<string, string[]>} Cells The typed texts, by their part's key.
 */

// Only for a reminder. Python reads the cells, and takes more forms than these.
const NUMBER = /^([-+−]?(\p{Nd}+([.,٫]\p{Nd}*)?|[.,٫]\p{Nd}+)(%|\s*\/\s*(?!0+$)\p{Nd}+)?)?$/u;
const REMINDER = "Write one number, such as 2, 0.25 or 3/16.";

export class Problem {
  /** @type {Settings} Each part's texts, and whether its formula is on show. */ settings = {};

  /** @param {HTMLElement} parent @param {Pool} pool @param {number} number @param {Cells} cells @param {string} noAnswer @param {() => void} changed */
  constructor(parent, pool, number, cells, noAnswer, changed) {
    const [layoutNumber, givenCells, matrix] = pool.problems[number], { statement, levels, given, stages } = pool.layouts[layoutNumber];
    this.stages = stages;
    this.changed = changed;
    this.fixed = { given: given.map((column, k) => ({ ...column, cells: givenCells[k] })), parts: [...stages.keys()], noAnswer, legend: "", isFinished: false };
    this.reply = { parts: stages.map(({ formula }) => ({ paragraphs: [`<div class="hl-message">${formula}</div>`] })) };
    for (const { key, names } of stages) this.settings[key] = names.map((_, k) => String(cells[key]?.[k] ?? ""));

    const root = add(parent, "div", { className: "hl-column" });
    root.dataset.key = "exercise";
    add(root, "div", { className: "hl-words", innerHTML: `<p>${statement}</p>` });
    if (matrix.length) addMatrix(root, matrix, levels);
    this.answers = new Answers(root, /** @type {never} */ (this));
    this.draw();
  }

  /** @returns {Cells} */
  get cells() {
    return Object.fromEntries(this.stages.map(({ key }) => [key, /** @type {string[]} */ (this.settings[key])]));
  }

  /** @param {Settings} changes */
  change(changes) {
    Object.assign(this.settings, changes);
    this.draw();
    this.changed();
  }

  changeLocally = this.change;

  draw() {
    const stages = this.stages.map((stage) => {
      const key = `${stage.key}.help`, isShown = this.settings[key] === 1;
      const cells = this.cells[stage.key].map((text, k) => {
        const verdict = NUMBER.test(text.normalize("NFKC").trim()) ? /** @type {const} */ ("") : /** @type {const} */ ("unread");
        return { name: stage.names[k], text, verdict, error: REMINDER };
      });
      return { ...stage, cells, help: { key, isShown, offer: isShown ? "Hide" : "Formula", next: isShown ? 0 : 1 } };
    });
    this.answers.update({ ...this.fixed, stages });
  }
}

/** Draw a small picture as shaded cells with their numbers. @param {HTMLElement} parent @param {number[][]} matrix @param {number} levels */
function addMatrix(parent, matrix, levels) {
  const table = add(add(parent, "div", { className: "hl-matrices" }), "table");
  table.createCaption().textContent = "The picture";
  for (const values of matrix) {
    const row = table.insertRow();
    for (const value of values) {
      const shade = Math.round((255 * value) / (levels - 1)), { style } = add(row, "td", { textContent: String(value) });
      Object.assign(style, { background: `rgb(${shade} ${shade} ${shade})`, color: shade > 117 ? "#000" : "#fff" });
    }
  }
}
