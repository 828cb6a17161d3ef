// Every element of the page is made here. Strings become text nodes, and nothing parses HTML.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, properties = {}, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {...(Child | Child[])} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat()) if (child) parent.append(child);
  return parent;
}

/**
 * A link out of the page, which nothing follows but a click. Other schemes stay text.
 * @param {string} url
 * @param {Child | Child[]} label
 */
export function outsideLink(url, label) {
  const target = URL.canParse(url) ? new URL(url) : undefined;
  return target?.protocol === "https:" || target?.protocol === "http:"
    ? el("a", { href: target.href, title: target.href, target: "_blank", rel: "noopener noreferrer" }, label)
    : el("span", {}, label);
}

/**
 * A row whose content is made only while it is open, which keeps thousands of them cheap.
 * @param {string} className
 * @param {Child[]} summary
 * @param {() => Child[]} content
 */
export function fold(className, summary, content) {
  const body = el("div");
  const element = el("details", { className }, el("summary", {}, summary), body);
  const refresh = () => fill(body, element.open ? content() : []);
  element.addEventListener("toggle", refresh);
  return { element, refresh };
}

const ICONS = {
  back: "M10 3 5 8l5 5",
  plus: "M8 3v10M3 8h10",
  refresh: "M13 8a5 5 0 1 1-1.6-3.7M12 1.8v3H9",
  send: "M8 13V3M4 7l4-4 4 4",
  stop: "M4.5 4.5h7v7h-7z",
  push: "M8 10V2.5M5 5.5l3-3 3 3M3 10v3h10v-3",
  trash: "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
};

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.ariaHidden = "true";
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICONS[name]);
  return svg;
}
