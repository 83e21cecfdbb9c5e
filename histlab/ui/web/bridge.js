// What belongs to the whole page: a presenter's keys, the screen and the address.

import { move } from "./stepper.js";

const NARROW = matchMedia("(max-width: 640px)");
const MOVES = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const USES_ARROWS = "textarea, input:not([type=checkbox]), [role=slider], [role=combobox], canvas[data-testid]";

let listening = new AbortController();

// Returns a way to stop listening.
export default function (page, send) {
  listening.abort();
  const mine = (listening = new AbortController());
  const { signal } = mine;

  // Keeping the address up to date lets a reload, or another server, carry on from here.
  // It waits for a pause, since browsers limit how often that may be done.
  const path = location.pathname;
  setTimeout(() => {
    const outdated = !signal.aborted && location.pathname === path && location.search !== page.query;
    if (outdated) history.replaceState(history.state, "", path + page.query);
  }, 200);

  const report = () => {
    const screen = { narrow: NARROW.matches, sharp: devicePixelRatio >= 1.5 };
    if (screen.narrow !== page.screen.narrow || screen.sharp !== page.screen.sharp) send("screen", screen);
  };
  NARROW.addEventListener("change", report, { signal });
  report();

  if (page.presenting) {
    const press = (event) => {
      const by = MOVES[event.key];
      const taken = event.key.startsWith("Arrow") && event.target.closest?.(USES_ARROWS);
      if (!by || taken || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation();
      move(page.steps, by, send);
    };
    document.addEventListener("keydown", press, { signal, capture: true });
  }
  return () => mine.abort();
}
