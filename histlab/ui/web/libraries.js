/** @type {Untyped} The rehype-katex plug-in. Without it, the server writes formulas as MathML. */
export let katex;
/** @type {Promise<Untyped>} It is large, so only charts wait for it. */
export let plotly;
/** @type {Promise<void>} */
let loaded;

/** @param {string} path */
const load = (path) => import(new URL(path, document.baseURI).href);

/** @param {Setup} setup */
export function loadLibraries(setup) {
  // A saved lesson has it already.
  plotly ??= (setup.plotly ? load(setup.plotly) : Promise.resolve()).then(() => Reflect.get(window, "Plotly"));
  loaded ??= (setup.katex ? load(setup.katex) : Promise.reject())
    .then((found) => (katex = found.default({ strict: false })))
    .catch(() => {});
  return loaded;
}
