// Moves a drawn figure's marks to new numbers.
//
// Plotly.react lays out every axis and title again, which takes longer than all the rest of a
// redraw. Plotly has no public way to redraw only traces, so `moveTraces` reaches inside it.

import { same } from "./dom.js";

const ITEMS = ["shapes", "annotations"];
const isAxis = (name) => /^[xy]axis/.test(name);

// Whether two figures differ only in their points, their axes' scales, and their shapes and labels.
export const canMove = (before, after) => same(frame(before), frame(after));

function frame({ data, layout }) {
  // An axis without a range follows its points, and Plotly hides a trace without any.
  if (Object.keys(layout).some((name) => isAxis(name) && !layout[name].range)) return [data, layout];
  const still = ([name, it]) => [name, ITEMS.includes(name) ? it.length : isAxis(name) ? { ...it, range: null, tickvals: it.tickvals?.length } : it];
  return [data.map((trace) => ({ ...trace, x: trace.x.length > 0, y: null })), Object.entries(layout).map(still)];
}

export function move(Plotly, chart, before, after) {
  const scales = {}, items = {};
  for (const [name, now] of Object.entries(after.layout)) {
    const was = before.layout[name];
    if (isAxis(name) && !same(was, now)) {
      scales[`${name}.range`] = [...now.range];
      // An axis is drawn again with its range, so new ticks need no pass of their own.
      for (const layout of now.tickvals ? [chart.layout, chart._fullLayout] : []) layout[name].tickvals = [...now.tickvals];
    }
    if (!ITEMS.includes(name)) continue;
    now.forEach((item, k) => {
      if (same(was[k], item)) return;
      // Told of a new place, Plotly would redraw everything; told of an opacity, only the item.
      chart.layout[name][k] = structuredClone(item);
      items[`${name}[${k}].opacity`] = item.opacity ?? 1;
    });
  }
  const moved = moveTraces(chart, before.data, after.data);
  // Apart, each kind of change takes a short way through Plotly. New scales redraw every trace.
  if (Object.keys(scales).length) rescale(Plotly, chart, scales);
  else if (moved.length) drawTraces(chart);
  if (Object.keys(items).length) Plotly.relayout(chart, items);
}

function rescale(Plotly, chart, scales) {
  const axes = Object.keys(chart.layout).filter(isAxis);
  const depths = () => axes.map((name) => Math.round(chart._fullLayout[name]._depth));
  const before = depths();
  Plotly.relayout(chart, scales);
  // That leaves the titles where they were, and wider tick labels would run into them.
  if (!same(before, depths())) Plotly.relayout(chart, { "yaxis.title.standoff": chart.layout.yaxis.title.standoff });
}

// Returns the traces that it changed.
function moveTraces(chart, before, after) {
  return after.filter(({ x, y, error_y: stalks }, k) => {
    if (same([x, y], [before[k].x, before[k].y])) return false;
    const trace = chart._fullData[k];
    Object.assign(chart.data[k], { x, y });
    Object.assign(trace, { x, y, _length: x.length });
    const points = trace._module.calc(chart, trace);
    Object.assign(points[0], { trace, t: points[0].t ?? {} });
    // Our only error bars are stems, from each point down to 0.
    if (stalks) for (const point of points) Object.assign(point, { ys: 0, yh: point.y });
    chart.calcdata[k] = points;
    return true;
  });
}

function drawTraces(chart) {
  const { _basePlotModules: [axes], _modules: kinds } = chart._fullLayout;
  axes.plot(chart);
  for (const kind of kinds) kind.style(chart);
}
