// Which of a lesson's parts are in view, and the buttons that change that. None needs the server.

import { toggle } from "./controls.js";
import { add, clamp, set } from "./dom.js";
import { reach } from "./progress.js";
import { Words } from "./words.js";

// The words' share of the width, beside one thing and beside a pair of tables.
const WORDS_SHARE = 0.42, WORDS_SHARE_BY_TWO = 0.32;

/** A presenter has one more slide, for the whole result if there is one. @param {Board} board */
function position({ reply: { lesson, stepKey }, settings }) {
  const presenting = settings.present === true, last = lesson.steps.length - (presenting && lesson.result.length ? 0 : 1);
  const now = clamp(Number(settings[stepKey] ?? 0), 0, last);
  return { presenting, last, now, all: !presenting && settings.all_steps === true };
}

/** @param {Board} board @param {number} by */
export function moveStep(board, by) {
  const { presenting, now, last } = position(board);
  // The moving bars would cover the slide.
  if (presenting) board.player.reset();
  if (board.reply.lesson.steps.length) board.changeLocally({ [board.reply.stepKey]: clamp(now + by, 0, last) });
}

/** The names of what a presenter's later steps will uncover. @param {Board} board */
export function stillCovered(board) {
  const { presenting, now } = position(board);
  return presenting ? board.reply.lesson.steps.slice(now + 1).flatMap(({ reveals }) => reveals) : [];
}

/** The result, and what comes under it. @param {Board} board @returns {(Part | number)[][]} */
export function arranged(board) {
  const { places: { alerts, onward }, parts, lesson: { result, slide, steps, after, fillsIn } } = board.reply;
  const { presenting, now, last, all } = position(board), whole = [...alerts, ...result];
  // A lesson that is only steps leads on from its last one.
  const rest = presenting ? [] : [...after, ...(result.length || now === last ? onward : [])];
  // On a projector the moving bars take the whole row.
  const played = board.player.isOpen ? parts.findIndex(({ motion }) => motion) : -1;
  const top = presenting ? [...alerts, ...(played < 0 ? slide : [played])] : whole;
  if (!steps.length) return [top, rest];

  /** @type {(place: number, marks: object) => Part | number} */
  const marked = (place, marks) => {
    const part = parts[place], sides = /** @type {number[][]} */ (part.sides);
    if (part.kind === "beside") return { ...part, sides: sides.map((side) => side.map((each) => marked(each, marks))) };
    return part.kind === "table" ? { ...part, ...marks } : place;
  };
  /**
   * Words with nothing beside them take the whole width.
   * @param {string} key @param {string[]} paragraphs @param {number | null} shows
   */
  const withWords = (key, paragraphs, shows, marks = {}) => {
    const words = { kind: "words", key, paragraphs };
    if (shows === null) return words;
    if (parts[shows].kind === "question") return { ...parts[shows], lead: paragraphs };
    const share = parts[shows].kind === "beside" ? WORDS_SHARE_BY_TWO : WORDS_SHARE;
    return { kind: "beside", key, share, sides: [[words], [marked(shows, marks)]] };
  };
  const stepper = (/** @type {string} */ heading) => ({ kind: "stepper", heading });

  if (now === steps.length) return [whole, [stepper("The result")]];
  if (all) {
    // Steps that fill in one table stand together beside it.
    const starts = [...steps.keys()].filter((k) => k === 0 || steps[k].shows !== steps[k - 1].shows);
    const numbered = steps.map((step, k) => [`<p><b>${k + 1}. ${step.title}</b></p>`, ...step.paragraphs]);
    const runs = starts.map((start, n) => withWords(`all ${n}`, numbered.slice(start, starts[n + 1]).flat(), steps[start].shows));
    return [whole, [stepper(`All ${steps.length} steps`), ...runs, ...rest]];
  }
  const step = steps[now], later = steps.slice(now + 1).flatMap(({ adds }) => adds);
  const hidden = presenting || fillsIn ? later.filter((name) => !step.adds.includes(name)) : [];
  const heading = `Step ${now + 1} of ${steps.length}: ${step.title}`;
  const one = [stepper(heading), withWords("step", step.paragraphs, step.shows, { fresh: step.adds, hidden })];
  if (board.isPhone && !presenting) {
    // A phone has room for one part of the result above the step.
    /** @type {(place: number) => number[]} */
    const leaves = (place) => (parts[place].kind === "beside" ? /** @type {number[][]} */ (parts[place].sides).flat().flatMap(leaves) : [place]);
    const all = result.flatMap(leaves);
    return [[...alerts, ...all.slice(0, 1)], [...one, ...all.slice(1), ...rest]];
  }
  return [top, [...one, ...rest]];
}

export class Stepper {
  /** @param {HTMLElement} parent @param {Board} board */
  constructor(parent, board) {
    this.board = board;
    this.root = add(parent, "div", { className: "hl-stepper" });
    this.heading = new Words(this.root);
    this.heading.root.ariaLive = "polite";
    this.play = add(this.root, "button", { className: "hl-button hl-play", onclick: () => board.player.toggle() });
    this.play.title = "Move each bar of the histogram to its new level";
    this.back = add(this.root, "button", { className: "hl-button", textContent: "Back", onclick: () => moveStep(board, -1) });
    this.next = add(this.root, "button", { className: "hl-button primary", onclick: () => this.goOn() });
    this.all = toggle(this.root, "Show all", (all_steps) => board.changeLocally({ all_steps }));
  }

  /** After the last step come the questions, an exercise and the next lesson. */
  goOn() {
    const { board } = this, { now, last } = position(board);
    if (now < last) moveStep(board, 1);
    else board.goOn();
  }

  /** @param {{ heading: string }} part */
  update({ heading }) {
    const { presenting, now, last, all } = position(this.board);
    this.heading.update({ paragraphs: [`<h2>${heading}</h2>`] });
    const { player } = this.board;
    set(this.play, { hidden: !player.motion, textContent: player.isRunning ? "Pause" : "Play" });
    this.play.classList.toggle("running", player.isRunning);
    set(this.back, { hidden: all, disabled: now === 0 });
    const leadsOn = !presenting && this.board.reply.places.onward.length > 0;
    set(this.next, { hidden: all, disabled: now === last && !leadsOn, textContent: now === last && leadsOn ? "What next? ↓" : "Next" });
    if (now === last) reach(this.board, "steps");
    set(this.all.label, { hidden: presenting });
    set(this.all.input, { checked: all });
  }
}
