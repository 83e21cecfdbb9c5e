// A chart's figure, changed only in how it is shown: in a grid, with covers, or one plot alone.

// The colours follow the theme, in board.css.
const LOOK = { paper_bgcolor: "transparent", plot_bgcolor: "transparent", font: { family: '"Source Sans", sans-serif', size: 12 } };

// As in `lesson/charts/figure.py`; and a letter's width on average.
const KEY_HEIGHT = 18, LETTER_WIDTH = 6.6, STRIP = { gap: 3, thickness: 6 };

/** Plotly names its axes x, x2, x3 and so on. @param {number} k */
const suffix = (k) => (k ? k + 1 : "");

/**
 * The figure with its plots in a grid of this size, each with the figure's margins.
 * @param {ChartPart} part @param {number} width @param {number} height @returns {Figure}
 */
export function inGrid({ figure, titles, columns }, width, height) {
  const layout = { ...figure.layout, ...keysBesideTitles(figure.layout, width / columns), ...LOOK, width, height };
  const rows = Math.ceil(titles.length / columns), { l, r, t, b } = layout.margin;
  /** @type {(index: number, count: number, whole: number, margins: number) => number[]} */
  const domain = (index, count, whole, margins) => {
    const start = (index * whole) / count, end = start + whole / count - margins;
    return [start, end].map((pixels) => Math.min(pixels / (whole - margins), 1));
  };
  for (const k of titles.keys()) {
    const x = `xaxis${suffix(k)}`, y = `yaxis${suffix(k)}`;
    layout[x] = { ...layout[x], domain: domain(k % columns, columns, width, l + r) };
    layout[y] = { ...layout[y], domain: domain(rows - 1 - Math.floor(k / columns), rows, height, t + b) };
  }
  // The strips beside the axes keep their thickness.
  layout.images = layout.images.map((/** @type {Untyped} */ strip) => {
    const [across, depth] = strip.xref.endsWith("domain") ? ["x", width / columns - l - r] : ["y", height / rows - t - b];
    return { ...strip, [across]: -(STRIP.gap + STRIP.thickness) / depth, [`size${across}`]: STRIP.thickness / depth };
  });
  return { data: figure.data, layout };
}

/** Where every key has room on its title's line, the plots gain that line. @param {Untyped} layout @param {number} room */
function keysBesideTitles({ annotations, margin }, room) {
  /** @type {{ text: string, yshift: number }[]} */
  const keyed = annotations.filter((/** @type {Untyped} */ { text }) => text.includes("</b><br>"));
  const width = (/** @type {string} */ text) => text.replace(/<.*?>/g, "").length * LETTER_WIDTH + 50;
  if (!keyed.length || keyed.some(({ text }) => width(text) > room)) return {};
  const raised = (/** @type {Untyped} */ note) =>
    note.xref.endsWith("domain") && note.yshift ? { ...note, text: note.text.replace("<br>", "   "), yshift: note.yshift - KEY_HEIGHT } : note;
  return { annotations: annotations.map(raised), margin: { ...margin, t: margin.t - KEY_HEIGHT } };
}

/**
 * The figure without the plots and traces of these names. A plot keeps its title and its axes.
 * @param {ChartPart} part @param {string[]} names @returns {Figure}
 */
export function withCovers({ figure: { data, layout }, titles }, names) {
  const axes = titles.flatMap((title, k) => (names.includes(title) ? [`x${suffix(k)}`] : []));
  const annotations = layout.annotations.flatMap((/** @type {Untyped} */ note) => {
    const { xref, yref, text } = note;
    if (!axes.includes(xref.split(" ")[0])) return [note];
    if (!xref.endsWith("domain")) return [];
    const mark = { xref, yref, x: 0.5, y: 0.5, text: "?", showarrow: false, font: { size: 32 } };
    return [{ ...note, text: text.split("<br>")[0] }, mark];
  });
  const isCovered = (/** @type {Untyped} */ trace) => axes.includes(trace.xaxis) || names.includes(trace.name);
  return { data: data.map((trace) => (isCovered(trace) ? { ...trace, x: [], y: [] } : trace)), layout: { ...layout, annotations } };
}

/** @param {ChartPart} part @param {number} k @returns {ChartPart} */
export function onePlot(part, k) {
  const { data, layout } = part.figure, own = `x${suffix(k)}`;
  const first = (/** @type {string} */ reference) => reference.replace(/\d+/, "");
  const ofOwn = (/** @type {Untyped[]} */ marks) => marks
    .filter((/** @type {Untyped} */ { xref }) => xref.split(" ")[0] === own)
    .map((/** @type {Untyped} */ note) => ({ ...note, xref: first(note.xref), yref: first(note.yref) }));
  const axes = { xaxis: { ...layout[`xaxis${suffix(k)}`], anchor: "y" }, yaxis: { ...layout[`yaxis${suffix(k)}`], anchor: "x" } };
  const others = Object.entries(layout).filter(([name]) => !/^[xy]axis/.test(name));
  const traces = data.filter(({ xaxis }) => xaxis === own).map((trace) => ({ ...trace, xaxis: "x", yaxis: "y" }));
  const figure = { data: traces, layout: { ...Object.fromEntries(others), ...axes, annotations: ofOwn(layout.annotations), images: ofOwn(layout.images) } };
  return { ...part, figure, titles: [part.titles[k]], columns: 1 };
}
