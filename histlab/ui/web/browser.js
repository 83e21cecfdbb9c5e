// Small steps that the saved lesson, the homework file and the app share.

export const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** Follow the system's light or dark theme, as Streamlit does for the app. */
export function followTheme() {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const follow = () => document.documentElement.classList.toggle("hl-dark", dark.matches);
  dark.onchange = follow;
  follow();
}

/** @param {Blob} file @param {string} download Its name. */
export function save(file, download) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
