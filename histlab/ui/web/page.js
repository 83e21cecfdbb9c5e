// Streamlit's way in. One component is mounted for the lesson, each dock, the replies, the line and drops.

import { Board } from "./board.js";
import { Connection } from "./connection.js";
import { set } from "./dom.js";
import { Dropping } from "./drop.js";
import { loadLibraries } from "./libraries.js";

const TYPED_IN = "textarea, input:is([type=text], [type=number])", MOST_DELAY = 3000;
const AFTER_TYPING = ".st-key-nav a, .st-key-downloads button";

/** @type {Board} It lasts from page to page, as Streamlit does not load the document again. */
let board;
/** @type {Connection} */
let connection;
let typedAt = 0;
const dropping = new Dropping();

// Leaving a field sends its text a moment later, and a change of page or a download must not overtake that.
addEventListener("change", ({ target }) => {
  if (/** @type {Element} */ (target).matches(TYPED_IN)) typedAt = Date.now();
});
addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest(AFTER_TYPING);
  const isTooSoon = () => connection.heardAt < typedAt && Date.now() - typedAt < MOST_DELAY;
  if (!(link instanceof HTMLElement) || event.ctrlKey || event.metaKey || !isTooSoon()) return;
  event.preventDefault();
  event.stopPropagation();
  setTimeout(() => link.click(), 50);
}, true);

/** @param {Component} component @param {Setup} setup */
export default async function ({ parentElement, data, setTriggerValue }, setup) {
  if ("drops" in data) return dropping.update(/** @type {import("./drop.js").Drops} */ (data.drops));
  const send = (/** @type {Ask} */ ask) => setTriggerValue("ask", ask);
  await loadLibraries(setup);
  connection ??= new Connection(setup);
  board ??= new Board(connection);
  if ("dock" in data) return board.drawDock(data.dock, parentElement);
  if ("lesson" in data) return board.place(parentElement);
  if (!("run" in data)) return connection.receive(data, send, () => board.draw());

  connection.runStarted(data.run, send);
  // Streamlit calls this again when its theme changes, which need not follow the system's.
  document.documentElement.classList.toggle("hl-dark", getComputedStyle(parentElement).colorScheme === "dark");
  for (const link of document.querySelectorAll(".st-key-nav a")) {
    const isHere = location.pathname.endsWith(`/${link.textContent?.trim()}`);
    set(link, { ariaCurrent: isHere ? "page" : null });
  }
}
