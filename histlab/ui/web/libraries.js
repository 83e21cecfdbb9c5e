// KaTeX and Plotly, from the copies that come with Streamlit.

// `katex` is a rehype plug-in: it sets the formulas in a syntax tree of HTML.
export let katex, plotly;

export async function loadLibraries(paths) {
  const load = (name) => import(new URL(paths[name], document.baseURI));
  // Plotly is large, so only charts wait for it.
  plotly ??= load("plotly").then(() => window.Plotly);
  katex ??= (await load("katex")).default({ strict: false });
}
