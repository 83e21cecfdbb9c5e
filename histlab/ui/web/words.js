// Our own prose, with its formulas set by KaTeX.

import { add } from "./dom.js";
import { katex } from "./libraries.js";

const NAMESPACES = { svg: "http://www.w3.org/2000/svg", math: "http://www.w3.org/1998/Math/MathML" };
const ATTRIBUTES = { className: "class", ariaHidden: "aria-hidden", strokeWidth: "stroke-width" };

export class Words {
  constructor(parent) {
    this.root = add(parent, "div", { className: "hl-words" });
    this.sources = [];
  }

  // A paragraph that has not changed is kept, since setting a formula takes milliseconds.
  update({ paragraphs }) {
    const { children } = this.root;
    while (children.length > paragraphs.length) this.root.lastChild.remove();
    paragraphs.forEach((markup, k) => {
      if (children[k] && markup === this.sources[k]) return;
      const made = typeset(markup);
      if (children[k]) children[k].replaceWith(made);
      else this.root.append(made);
    });
    this.sources = paragraphs;
  }
}

function typeset(markup) {
  const { content } = Object.assign(document.createElement("template"), { innerHTML: markup });
  for (const maths of content.querySelectorAll("hl-maths")) {
    const children = [{ type: "text", value: maths.textContent }];
    const formula = { type: "element", tagName: "span", properties: { className: ["math-inline"] }, children };
    const tree = { type: "root", children: [formula] };
    katex(tree, { message() {} });
    maths.replaceWith(...tree.children.map((node) => built(node, maths.namespaceURI)));
  }
  return content;
}

function built({ type, value, tagName, properties, children }, outer) {
  if (type === "text") return value;
  const namespace = NAMESPACES[tagName] ?? outer, element = document.createElementNS(namespace, tagName);
  for (const [name, it] of Object.entries(properties)) element.setAttribute(ATTRIBUTES[name] ?? name, [it].flat().join(" "));
  element.append(...children.map((child) => built(child, namespace)));
  return element;
}
