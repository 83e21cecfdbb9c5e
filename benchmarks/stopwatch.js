// Times from a key press or a click to the first frame painted after the last change that it led to.

const QUIET = 300;
let changed = 0, painted = 0, pressed = 0, moves = 0;

const afterPaint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
const changes = new MutationObserver(async (records) => {
  // The "running" sign in the header fades on a timer of its own.
  if (records.every(({ target }) => target instanceof Element && target.closest("header"))) return;
  changed = performance.now();
  await afterPaint();
  painted = performance.now();
});

for (const kind of ["keydown", "click"]) {
  addEventListener(kind, ({ timeStamp }) => {
    pressed = timeStamp;
    changes.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
  }, true);
}

async function redrawn() {
  const isRunning = () => document.querySelector('[data-test-script-state="running"], .hl-board[aria-busy]');
  while (isRunning() || painted < pressed || performance.now() - changed < QUIET) {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  changes.disconnect();
  return painted - pressed;
}

/**
 * Move a control to and fro at every screen frame, until so many frames have shown a new answer.
 * @param {HTMLInputElement} input @param {number[]} values @param {number} frames
 */
async function dragged(input, values, frames) {
  const board = /** @type {HTMLElement} */ (document.querySelector(".hl-board")), path = [...values, ...values.toReversed()];
  let shown = board.dataset.serial, start = 0, count = -1;
  while (count < frames) {
    input.value = String(path[moves++ % path.length]);
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise(requestAnimationFrame);
    if (board.dataset.serial === shown) continue;
    shown = board.dataset.serial;
    if (++count === 0) start = performance.now();
  }
  return (performance.now() - start) / frames;
}

Object.assign(window, { redrawn, dragged });
