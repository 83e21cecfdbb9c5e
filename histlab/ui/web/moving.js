// Moves a drawn figure's marks to new numbers.
//
// Plotly.react lays out every axis and title again, which takes longer than all the rest of a
// redraw. Plotly has no public way to redraw only traces, so `moveTraces` reaches inside it.

import { same } from "./dom.js";

const ITEMS = ["shapes", "annotations"];
const isAxis = (name) => /^[xy]axis/.test(name);

// Whether two figures differ only in their points, their axes' ends, and their shapes and labels.
export const canMove = (before, after) => same(frame(before), frame(after));

function frame({ data, layout }) {
  // An axis without a range follows its points, and Plotly hides a trace without any.
  if (Object.keys(layout).some((name) => isAxis(name) && !layout[name].range)) return [data, layout];
  const still = ([name, it]) => [name, ITEMS.includes(name) ? it.length : isAxis(name) ? { ...it, range: null } : it];
  return [data.map((trace) => ({ ...trace, x: trace.x.length > 0, y: null })), Object.entries(layout).map(still)];
}

export function move(Plotly, chart, before, after) {
  const ranges = {}, items = {};
  for (const [name, now] of Object.entries(after.layout)) {
    const was = before.layout[name];
    if (isAxis(name) && !same(was.range, now.range)) ranges[`${name}.range`] = [...now.range];
    if (!ITEMS.includes(name)) continue;
    now.forEach((item, k) => {
      if (same(was[k], item)) return;
      // Told of a new place, Plotly would redraw everything; told of an opacity, only the item.
      chart.layout[name][k] = structuredClone(item);
      items[`${name}[${k}].opacity`] = item.opacity ?? 1;
    });
  }
  if (!same(before.data, after.data)) moveTraces(chart, before.data, after.data);
  // Apart, each kind of change takes a short way through Plotly.
  if (Object.keys(ranges).length) Plotly.relayout(chart, ranges);
  Plotly.relayout(chart, items);
}

function moveTraces(chart, before, after) {
  after.forEach(({ x, y, error_y: stalks }, k) => {
    if (same([x, y], [before[k].x, before[k].y])) return;
    const trace = chart._fullData[k];
    Object.assign(chart.data[k], { x, y });
    Object.assign(trace, { x, y, _length: x.length });
    const points = trace._module.calc(chart, trace);
    Object.assign(points[0], { trace, t: points[0].t ?? {} });
    // Our only error bars are stems, from each point down to 0.
    if (stalks) for (const point of points) Object.assign(point, { ys: 0, yh: point.y });
    chart.calcdata[k] = points;
  });
  const { _basePlotModules: [axes], _modules: kinds } = chart._fullLayout;
  axes.plot(chart);
  for (const kind of kinds) kind.style(chart);
}
