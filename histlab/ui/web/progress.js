// What this browser has finished, by page. It needs no account, and the server never sees it.

const STORED = "histlab.progress", VERSION = 1;

/** @returns {Record<string, string[]>} The goals reached on each page: "steps", "questions" or "exercise". */
export function progress() {
  try {
    const { version, done } = JSON.parse(localStorage.getItem(STORED) ?? "");
    if (version === VERSION) return Object.fromEntries(Object.entries(done).filter(([, goals]) => Array.isArray(goals)));
  } catch {} // Nothing is stored, or storage is off.
  return {};
}

/** @param {Record<string, string[]>} done */
export function storeProgress(done) {
  try {
    localStorage.setItem(STORED, JSON.stringify({ version: VERSION, done }));
  } catch {} // Storage is off or full, and Home then shows no progress.
}

/** @param {Board} board @param {string} goal */
export function reach({ page = "" }, goal) {
  const done = progress(), goals = done[page] ?? [];
  if (!goals.includes(goal)) storeProgress({ ...done, [page]: [...goals, goal] });
}
