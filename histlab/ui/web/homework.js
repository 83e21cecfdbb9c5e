// A homework file's way in: it shows a student's problems, keeps their work, and saves the answer file.

import { byId, followTheme, save } from "./browser.js";
import { copySelected } from "./clipboard.js";
import { add, set } from "./dom.js";
import { Problem } from "./homework_problem.js";
import { plainId, problemNumber } from "./student_id.js";

/**
 * @typedef {import("./homework_problem.js").Cells} Cells
 * @typedef {{ stamp: [format: string, version: number, code: string], noAnswer: string, pools: import("./homework_problem.js").Pool[] }} Homework
 */

const KEPT = "This browser keeps your work. You must still save it and hand it in.";
const NOT_KEPT = "This browser cannot keep your work here. Before you close or reload this page, press “Save my answer file” at the bottom.";

/** @type {Homework} */
const { stamp: [format, version, code], noAnswer, pools } = JSON.parse(byId("data").textContent);
const [idField, fileField, pasteField] = /** @type {HTMLInputElement[]} */ (["id", "file", "pasted"].map(byId));
const LAST_ID = `histlab homework ${code}`;
/** @type {Map<string, string>} Each ID's answers, for a browser that has no storage. */
const memory = new Map();
/** @type {Problem[]} */
let problems = [];
let id = "", lastSaved = "", isStored = orNull(() => localStorage.length) !== null;

const storageKey = (/** @type {string} */ typed) => `${LAST_ID} ${plainId(typed)}`;
const numberIn = (/** @type {Homework["pools"][0]} */ pool) => problemNumber(id, code, pool.topic, pool.problems.length);
const say = (/** @type {string} */ error) => set(byId("error"), { textContent: error });
const typedTexts = () => problems.flatMap(({ cells }) => Object.values(cells).flat());

/** Return the answer file, which `io/homework.py` reads. */
function answerText() {
  const numbers = Object.fromEntries(pools.map((pool) => [pool.topic, numberIn(pool)]));
  const cells = Object.assign({}, ...problems.map((problem) => problem.cells));
  // With spaces, so that an editor that wraps lines has no need to cut a number in two.
  return JSON.stringify({ format, version, code, id, problems: numbers, cells }, null, 1).replace(/\n {3,}|\n {2}(?=\])/g, " ");
}

/** Return what `use` gives, or null if the browser forbids storage or it is full. @template T @param {() => T} use */
function orNull(use) {
  try {
    return use();
  } catch {
    return null;
  }
}

/** Show an ID's problems, with the given work or else the work that was kept. @param {string} typed @param {Cells} [given] */
function start(typed, given) {
  if (!plainId(typed)) return say("Type your student ID first. It must have a letter or a digit.");
  say("");
  if (plainId(typed) !== plainId(id)) lastSaved = "";
  idField.value = id = typed.trim();
  const kept = (isStored && orNull(() => localStorage.getItem(storageKey(id)))) || memory.get(storageKey(id));
  const cells = given ?? parsed(kept ?? "")?.cells ?? {}, place = byId("problems");
  place.replaceChildren();
  problems = pools.map((pool, k) => {
    add(place, "h2", { textContent: `Problem ${k + 1} of ${pools.length}: ${pool.title}` });
    return new Problem(place, pool, numberIn(pool), cells, noAnswer, keep);
  });
  // Only for this tab, so that the next person at a shared computer starts with no ID.
  orNull(() => sessionStorage.setItem(LAST_ID, id));
  byId("work").hidden = false;
  report();
}

function keep() {
  const text = answerText();
  memory.set(storageKey(id), text);
  isStored = orNull(() => localStorage.setItem(storageKey(id), text)) !== null;
  report();
}

/** Bring all that is said about the work up to date. */
function report() {
  const text = answerText(), texts = typedTexts();
  set(byId("kept"), { textContent: `These are the problems for ${id}. ${isStored ? KEPT : NOT_KEPT}`, className: `hl-message ${isStored ? "" : "error"}` });
  const changed = lastSaved && lastSaved !== text ? " You changed your work, so save it again." : "";
  set(byId("count"), { textContent: `${texts.filter((it) => it.trim()).length} of ${texts.length} cells are filled in.${changed}` });
  if (byId("text").textContent !== text) byId("copy").textContent = "Copy my answers";
  set(byId("text"), { textContent: text });
}

/** Return the fields of an answer file, or null. An editor may have changed its spaces. @param {string} text */
function parsed(text) {
  const fields = orNull(() => JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1).replace(/\s+/g, " ")));
  return fields?.format === format && typeof fields.id === "string" && plainId(fields.id) && fields.cells ? fields : null;
}

/** @param {string} text */
function openAnswers(text) {
  const fields = parsed(text);
  if (!fields) return say("These are not saved answers, or a part is missing. Your work has not changed.");
  if (fields.code !== code || fields.version !== version) return say("These answers are for another homework. Your work has not changed.");
  pasteField.value = "";
  byId("again").removeAttribute("open");
  start(fields.id, fields.cells);
  keep();
}

byId("start").onclick = () => start(idField.value);
// A sandboxed frame may not submit a form.
idField.onkeydown = ({ key, isComposing }) => void (key === "Enter" && !isComposing && start(idField.value));
// The problems on show always belong to the ID on show.
idField.oninput = () => set(byId("work"), { hidden: !id || plainId(idField.value) !== plainId(id) });
pasteField.oninput = () => (pasteField.value ? openAnswers(pasteField.value) : say(""));
fileField.onchange = async () => {
  const [file] = fileField.files ?? [];
  if (file) openAnswers(await file.slice(0, 2 ** 20).text().catch(() => ""));
  fileField.value = "";
};
byId("save").onclick = () => {
  lastSaved = answerText();
  save(new Blob([lastSaved], { type: "text/plain" }), `answers-${code}-${plainId(id)}.txt`);
  report();
  // A page cannot tell whether its download was blocked.
  byId("copying").hidden = false;
  byId("copy").scrollIntoView({ block: "nearest" });
};
byId("copy").onclick = () => copySelected(byId("text"), byId("copy"));
// Otherwise a second tab would put its older work back.
addEventListener("storage", ({ key, newValue }) => {
  const fields = id && key === storageKey(id) && parsed(newValue ?? "");
  if (fields) start(fields.id, fields.cells);
});
addEventListener("beforeunload", (event) => {
  if (!isStored && typedTexts().some(Boolean) && lastSaved !== answerText()) event.preventDefault();
});

followTheme();
byId("stopped").hidden = true;
byId("running").hidden = false;
const lastId = orNull(() => sessionStorage.getItem(LAST_ID));
if (lastId) start(lastId);
