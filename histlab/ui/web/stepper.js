// Which of a lesson's parts are in view, and the buttons that change that. None needs the server.

import { toggle } from "./controls.js";
import { add, clamp, same, set } from "./dom.js";
import { Words } from "./words.js";

const WORDS_SHARE = 0.42;

/** @param {Board} board */
function position({ reply: { lesson, stepKey }, settings }) {
  const presenting = settings.present === true, last = lesson.steps.length - 1;
  // Where a step leaves no room for all of the result, that gets a slide of its own.
  const first = presenting && !same(lesson.slide, lesson.result) ? -1 : 0;
  const now = clamp(Number(settings[stepKey]), first, last);
  return { presenting, first, last, now, all: !presenting && settings.all_steps === true };
}

/** @param {Board} board @param {number} by */
export function moveStep(board, by) {
  const { first, now, last } = position(board);
  if (last >= 0) board.turn({ [board.reply.stepKey]: clamp(now + by, first, last) });
}

/** @param {Board} board @returns {(Part | number)[]} */
export function arranged(board) {
  const { alerts, questions, parts, lesson: { result, slide, steps, after } } = board.reply;
  const { presenting, now, all } = position(board);
  if (!steps.length) return [...alerts, ...result, ...after, ...(presenting ? [] : questions)];

  /**
   * Words with nothing beside them take the whole width.
   * @param {string} key @param {string[]} paragraphs @param {number | null} shows
   */
  const told = (key, paragraphs, shows, marks = {}) => {
    const words = { kind: "words", key, paragraphs };
    if (shows === null) return words;
    const shown = parts[shows].kind === "table" ? { ...parts[shows], ...marks } : shows;
    return { kind: "beside", key, share: WORDS_SHARE, sides: [[words], [shown]] };
  };
  const stepper = (/** @type {string} */ heading) => ({ kind: "stepper", heading });

  if (now < 0) return [...alerts, ...result, stepper("The result, and then its steps")];
  if (all) {
    // Steps that fill in one table stand together beside it.
    const starts = [...steps.keys()].filter((k) => k === 0 || steps[k].shows !== steps[k - 1].shows);
    const numbered = steps.map((step, k) => [`<p><b>${k + 1}. ${step.title}</b></p>`, ...step.told]);
    const runs = starts.map((start, n) => told(`all ${n}`, numbered.slice(start, starts[n + 1]).flat(), steps[start].shows));
    return [...alerts, ...result, stepper(`All ${steps.length} steps`), ...runs, ...after, ...questions];
  }
  const step = steps[now], later = steps.slice(now + 1).flatMap(({ adds }) => adds);
  const hidden = presenting ? later.filter((name) => !step.adds.includes(name)) : [];
  const heading = `Step ${now + 1} of ${steps.length}: ${step.title}`;
  const one = [stepper(heading), told("step", step.told, step.shows, { fresh: step.adds, hidden })];
  return presenting ? [...alerts, ...slide, ...one] : [...alerts, ...result, ...one, ...after, ...questions];
}

export class Stepper {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-stepper" });
    this.heading = new Words(this.root);
    this.heading.root.ariaLive = "polite";
    this.back = add(this.root, "button", { className: "hl-button", textContent: "Back", onclick: () => moveStep(board, -1) });
    this.next = add(this.root, "button", { className: "hl-button primary", textContent: "Next", onclick: () => moveStep(board, 1) });
    this.all = toggle(this.root, "Show all", (all_steps) => board.turn({ all_steps }));
  }

  /** @param {{ heading: string }} part */
  update({ heading }) {
    const { presenting, first, now, last, all } = position(this.board);
    this.heading.update({ paragraphs: [`<h2>${heading}</h2>`] });
    set(this.back, { hidden: all, disabled: now === first });
    set(this.next, { hidden: all, disabled: now === last });
    set(this.all.label, { hidden: presenting });
    set(this.all.input, { checked: all });
  }
}
