// Follows the links between pages without loading the app again, which would lose an upload.

document.addEventListener("click", (event) => {
  const link = event.target.closest?.(".hl-nav a");
  if (!link || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.ariaCurrent) return;
  // To Streamlit this is the browser's Forward button.
  history.pushState({}, "", link.href);
  dispatchEvent(new PopStateEvent("popstate"));
});
