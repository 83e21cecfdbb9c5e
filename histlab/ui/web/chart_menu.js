// A chart's menu, which saves any of its plots as PNG or SVG.

import { add, set } from "./dom.js";
import { inGrid, onePlot } from "./figures.js";
import { plotly } from "./libraries.js";

const PLOT = { width: 420, height: 300 };
// A saved chart goes on a white page, whatever the theme.
const ON_PAPER = { paper_bgcolor: "#fff", plot_bgcolor: "#fff", font: { family: "Arial, sans-serif", size: 12, color: "#222" } };
const ICON = '<svg viewBox="0 0 16 16" aria-hidden="true"><path d="M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10"/></svg>';

export class ChartSaver {
  /** @param {HTMLElement} parent @param {() => ChartPart} shown */
  constructor(parent, shown) {
    this.root = add(parent, "details", { className: "hl-save" });
    const opener = add(this.root, "summary", { innerHTML: ICON, ariaLabel: "Download this chart", title: "Download this chart" });
    this.menu = add(this.root, "div");
    opener.onclick = () => this.list(shown);
    this.root.onkeydown = ({ key }) => void (key === "Escape" && this.shut());
    this.root.ontoggle = () => {
      if (this.root.open) addEventListener("pointerdown", this.shutIfOutside);
      else removeEventListener("pointerdown", this.shutIfOutside);
    };
  }

  shutIfOutside = (/** @type {Event} */ event) => event.composedPath().includes(this.root) || this.shut();

  shut() {
    set(this.root, { open: false });
  }

  /** @param {() => ChartPart} shown */
  list(shown) {
    const names = shown().titles.map((title) => title.replace(/[_{}]/g, ""));
    this.menu.replaceChildren();
    for (const [k, name] of [...names, ...(names.length > 1 ? ["All together"] : [])].entries()) {
      add(this.menu, "span", { textContent: name });
      for (const format of ["PNG", "SVG"]) {
        const button = add(this.menu, "button", { className: "hl-quiet", textContent: format, ariaLabel: `${name}, as ${format}` });
        button.onclick = () => (k < names.length ? save(onePlot(shown(), k), name, format) : save(shown(), "charts", format));
      }
    }
  }
}

/** @param {ChartPart} part @param {string} name @param {string} format */
async function save(part, name, format) {
  const width = part.columns * PLOT.width, height = Math.ceil(part.titles.length / part.columns) * PLOT.height;
  const { data, layout } = structuredClone(inGrid(part, width, height));
  const filename = name.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-");
  const options = { format: format.toLowerCase(), width, height, scale: format === "PNG" ? 3 : 1, filename };
  (await plotly).downloadImage({ data, layout: { ...layout, ...ON_PAPER } }, options);
}
