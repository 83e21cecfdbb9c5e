// Copying. A table goes as HTML for a document or a spreadsheet, and with tabs for the rest.

import { add } from "./dom.js";

const NUMBER = /^-?[\d,]*\.?\d+$/;
// Or a spreadsheet would read the level 3/7 as a date.
const AS_TEXT = ` style='mso-number-format:"\\@"'`;

/** @param {string} markup */
const plain = (markup) => new DOMParser().parseFromString(markup.replaceAll("<sub>", "_"), "text/html").body.textContent;

/** Returns whether the browser allowed it. @param {TablePart} part */
export function copyTable({ columns, rows }) {
  const head = columns.map(({ header }) => header), body = rows.map((_, k) => columns.map(({ cells }) => cells[k]));
  const cell = (/** @type {string} */ text) => `<td${NUMBER.test(text) ? "" : AS_TEXT}>${text}</td>`;
  const lines = [head.map((header) => `<th>${header}</th>`), ...body.map((row) => row.map(cell))];
  const html = `<meta charset="utf-8"><table border="1">${lines.map((line) => `<tr>${line.join("")}</tr>`).join("")}</table>`;
  const text = plain([head, ...body].map((line) => line.join("\t")).join("\n"));

  const fill = (/** @type {ClipboardEvent} */ event) => {
    event.preventDefault();
    event.clipboardData?.setData("text/html", html);
    event.clipboardData?.setData("text/plain", text);
  };
  // Safari before 18 copies only while something is selected.
  const selected = add(document.fullscreenElement ?? document.body, "pre", { textContent: text });
  selected.style.cssText = "position: fixed; top: 0; opacity: 0";
  getSelection()?.selectAllChildren(selected);
  // `navigator.clipboard` needs HTTPS, which a lab's own server may lack.
  addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", fill);
  selected.remove();
  return isCopied;
}

/** Select an element's text and copy it, and say on the button how that went. @param {HTMLElement} element @param {HTMLElement} button */
export async function copySelected(element, button) {
  getSelection()?.selectAllChildren(element);
  // Browsers offer the clipboard only over HTTPS or on localhost.
  const isCopied = await navigator.clipboard?.writeText(element.textContent).then(() => true, () => false);
  button.textContent = isCopied || document.execCommand("copy") ? "Copied" : "Selected";
}
