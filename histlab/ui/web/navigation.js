// Follows the links between pages without loading the app again, which would lose an upload.

const PATIENCE = 1000;
let answered, answer;

// The board calls this whenever the server has answered.
export const heardBack = () => answer?.();

// Leaving a field sends its text a moment later, and a change of page must not overtake that.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("textarea, input:is([type=text], [type=number])")) return;
  answered = new Promise((resolve) => setTimeout((answer = resolve), PATIENCE));
});

document.addEventListener("click", async (event) => {
  const link = event.target.closest?.(".hl-nav a");
  if (!link || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.ariaCurrent) return;
  await answered;
  // To Streamlit this is the browser's Forward button.
  history.pushState({}, "", link.href);
  dispatchEvent(new PopStateEvent("popstate"));
});
