export function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// Writing even an unchanged value makes the browser lay the element out again.
export function set(element, properties) {
  for (const [name, value] of Object.entries(properties)) if (element[name] !== value) element[name] = value;
}

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
export const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
