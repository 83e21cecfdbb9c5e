// Our own prose, with its formulas.

import { add } from "./dom.js";
import { katex } from "./libraries.js";

/** @type {Record<string, string>} */
const NAMESPACES = { svg: "http://www.w3.org/2000/svg", math: "http://www.w3.org/1998/Math/MathML" };
/** @type {Record<string, string>} */
const ATTRIBUTES = { className: "class", ariaHidden: "aria-hidden", strokeWidth: "stroke-width" };

export class Words {
  /** @type {string[]} */ sources = [];

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = add(parent, "div", { className: "hl-words" });
  }

  /**
   * A paragraph that has not changed is kept, since setting a formula takes milliseconds.
   * @param {{ paragraphs: string[] }} part
   */
  update({ paragraphs }) {
    const { children } = this.root;
    while (children.length > paragraphs.length) this.root.lastChild?.remove();
    paragraphs.forEach((markup, k) => {
      if (children[k] && markup === this.sources[k]) return;
      const { content } = Object.assign(document.createElement("template"), { innerHTML: markup });
      for (const maths of content.querySelectorAll("hl-maths")) typeset(maths);
      if (children[k]) children[k].replaceWith(content);
      else this.root.append(content);
    });
    this.sources = paragraphs;
  }
}

/** The plug-in works on a syntax tree of HTML. @param {Element} maths */
function typeset(maths) {
  const children = [{ type: "text", value: maths.textContent }];
  const span = { type: "element", tagName: "span", properties: { className: ["math-inline"] }, children };
  const tree = { type: "root", children: [span] };
  katex?.(tree, { message() {} });
  maths.replaceWith(...tree.children.map((node) => built(node, maths.namespaceURI)));
}

/** @param {Untyped} node @param {string | null} outer @returns {Element | string} */
function built({ type, value, tagName, properties, children }, outer) {
  if (type === "text") return value;
  const namespace = NAMESPACES[tagName] ?? outer, element = document.createElementNS(namespace, tagName);
  for (const [name, it] of Object.entries(properties)) element.setAttribute(ATTRIBUTES[name] ?? name, [it].flat().join(" "));
  element.append(...children.map((/** @type {Untyped} */ child) => built(child, namespace)));
  return element;
}
