// Sizes a lesson's pictures and charts, so that its step and table are on the screen with them.
// The style sheet makes their heights a multiple of --fit, and this finds the multiple.

// Room for a step, in pixels: with five rows of its table or more, and with eight to spare.
const LEAST_WORK = 275, AMPLE_WORK = 305;
const FIT = { least: 0.6, most: 1.7 }, PRESENTED_FIT = { least: 0.4, most: 5 };
// The pictures and charts beside a slide's words.
const STEP_FIT = { least: 0.3, usual: 0.7, most: 4 };
const LEAST_TYPE = 0.55;
// By what its steps show: the result's share of a slide, and how far words and tables may grow.
const SLIDES = {
  longTable: { share: 0.44, words: 1.15, table: 1 },
  other: { share: 0.56, words: 1.5, table: 1.5 },
  wordsAlone: { share: 0.66, words: 1.35, table: 1 },
};
const MARGIN = 10;

export class Fitting {
  count = 0;
  /** What was on the screen when it was last fitted. */ seen = "";

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
    addEventListener("resize", () => this.update(this.count));
    document.fonts.addEventListener("loadingdone", () => this.update(this.count));
    // The bar above can wrap, and the controls can open beside a slide.
    new ResizeObserver(() => requestAnimationFrame(() => this.update(this.count))).observe(board.root);
  }

  /** @param {number} count How many of the lesson's parts are its result. */
  update(count) {
    const { root } = this.board.lesson;
    this.count = count;
    // Nothing may jump while the hand moves.
    if (!root.isConnected || !root.children.length || (!this.board.connection.isAnswered && this.seen)) return;
    const parts = /** @type {HTMLElement[]} */ ([...root.children]), room = innerHeight - topOf(root) - MARGIN;
    const stepper = parts[count]?.matches(".hl-stepper") ? parts[count] : null, work = stepper ? parts[count + 1] : undefined;
    const isPresented = this.board.settings.present === true;
    const reach = (/** @type {Element | undefined} */ part) =>
      part ? part.getBoundingClientRect().bottom - root.getBoundingClientRect().top : 0;
    const shapes = this.board.reply.parts.flatMap(({ kind, shape }) => (kind === "viewer" ? [shape] : [])).slice(0, 1);
    const look = () => String([room, root.offsetWidth, isPresented, shapes, reach(parts[count - 1]), isPresented && reach(work)]);
    if (look() === this.seen) return;

    root.style.cssText = "";
    if (!this.board.isPhone) {
      const slide = this.slide();
      const result = () => reach(parts[count - 1]), left = room - (reach(stepper ?? parts[count - 1]) - result());
      if (isPresented) largest(root, "--fit", PRESENTED_FIT, () => result() <= (work ? slide.share * room : left));
      else if (stepper && !root.querySelector(".large")) {
        const wanted = Math.min(Math.max(result(), left - AMPLE_WORK), left - LEAST_WORK);
        // An upright screen has height to spare, but no width to match it.
        largest(root, "--fit", this.board.isNarrow ? { ...FIT, most: 1 } : FIT, () => result() <= wanted);
      }
      if (work) root.style.setProperty("--left", `${Math.floor(room - reach(stepper ?? undefined) - 8)}px`);
      // The last slide's buttons are at its foot, whatever the shape of its pictures.
      if (stepper && !work) root.style.setProperty("--spare", `${Math.max(Math.floor(left - result()), 0)}px`);
      if (work && isPresented) {
        root.style.setProperty("--table-type", String(slide.table));
        const fits = () => reach(work) <= room && !overflows(work);
        root.style.setProperty("--step-fit", String(STEP_FIT.usual));
        largest(root, "--type", { least: LEAST_TYPE, most: slide.words }, fits);
        largest(root, "--step-fit", STEP_FIT, fits);
      }
    }
    this.seen = look();
  }

  /** The same for every step, so that the buttons hold still. */
  slide() {
    const { lesson, parts } = this.board.reply;
    const shown = lesson.steps.flatMap(({ shows }) => (shows === null ? [] : [parts[shows]]));
    const isLong = (/** @type {Part} */ { kind, rows }) => kind === "beside" || (Array.isArray(rows) && rows.length > 5);
    if (!shown.length) return SLIDES.wordsAlone;
    return shown.some(isLong) ? SLIDES.longTable : SLIDES.other;
  }
}

/** Whether a table or a formula is wider than its place. @param {HTMLElement} element */
const overflows = (element) => [...element.querySelectorAll(".hl-table, .hl-words p")].some((it) => it.scrollWidth > it.clientWidth + 1);

/** Where an element starts when nothing is scrolled. @param {HTMLElement} element */
function topOf(element) {
  let top = element.getBoundingClientRect().top;
  for (let outer = element.parentElement; outer; outer = outer.parentElement) top += outer.scrollTop;
  return Math.round(top);
}

/**
 * Give a property the largest value at which all `fits`, or else its least.
 * @param {HTMLElement} element @param {string} property @param {{ least: number, most: number }} range @param {() => boolean} fits
 */
function largest(element, property, { least, most }, fits) {
  let [low, high] = [least, most];
  for (let tried = most; high - low > 0.02; tried = (low + high) / 2) {
    element.style.setProperty(property, tried.toFixed(3));
    if (fits()) low = tried;
    else high = tried;
  }
  element.style.setProperty(property, low.toFixed(3));
}
