// Builds the page. Text only ever goes in as text, so a road's name cannot become markup.

/** @typedef {Node | string | null | undefined | false} Child */

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no ${id}`);
  return found;
}

/** @param {HTMLElement} parent @param {Child[]} children */
export function fill(parent, children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
  return parent;
}

/** @param {string} tag As in `p` or `p.quiet`. @param {...Child} children */
export function element(tag, ...children) {
  const [name, className] = tag.split(".");
  const made = document.createElement(name);
  if (className) made.className = className;
  return fill(made, children);
}

/** @param {HTMLElement} made @param {Partial<CSSStyleDeclaration>} style */
export function styled(made, style) {
  Object.assign(made.style, style);
  return made;
}

/** @param {string} tag @param {() => void} act @param {...Child} children */
export function button(tag, act, ...children) {
  const made = element(tag, ...children);
  made.setAttribute("type", "button");
  made.addEventListener("click", act);
  return made;
}

/** A button as wide as a list. @param {() => void} act @param {string} title @param {string} detail @param {Child} mark */
export function entryButton(act, title, detail, mark = null) {
  return button("button.entry", act, mark, element("span", title, element("small", detail)));
}

/** Shows a message over the map, or with none hides it. @param {string} message */
export function announce(message) {
  Object.assign(byId("status"), { textContent: message, hidden: !message });
}
