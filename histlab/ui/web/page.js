// Streamlit's way in. The component is mounted three times: for the menus, the board and the replies.

import { Board } from "./board.js";
import { Connection } from "./connection.js";
import { set } from "./dom.js";
import { loadLibraries } from "./libraries.js";

/** @type {Board} It lasts from page to page, as Streamlit does not load the document again. */
let board;
/** @type {Connection} */
let connection;

// Streamlit would open its link in this tab, whatever key is held.
addEventListener("click", (event) => {
  const isLink = /** @type {Element} */ (event.target).closest?.(".st-key-nav a");
  if (isLink && (event.ctrlKey || event.metaKey || event.shiftKey)) event.stopPropagation();
}, true);

/** @param {Component} component @param {Setup} setup */
export default async function ({ parentElement, data, setTriggerValue }, setup) {
  const route = (/** @type {BoardRequest} */ request) => setTriggerValue("request", request);
  connection ??= new Connection(setup, () => board.draw());
  board ??= new Board(connection);
  await loadLibraries(setup);
  if ("menus" in data) return void (parentElement.contains(board.menus.root) || parentElement.append(board.menus.root));
  if (!("page" in data)) return connection.receive(data, route);

  connection.uploads.limits = data.uploads;
  connection.open(data.page, route);
  board.place(parentElement, data.page);
  // Streamlit calls this again when its theme changes, which need not follow the system's.
  document.documentElement.classList.toggle("hl-dark", getComputedStyle(parentElement).colorScheme === "dark");
  for (const link of document.querySelectorAll(".st-key-nav a")) {
    set(link, { ariaCurrent: data.page && link.getAttribute("href")?.endsWith(data.page) ? "page" : null });
  }
}
