// Markdown as elements. Marked only parses, and no HTML is ever made, so none needs sanitising.

import { el, outsideLink } from "./dom.js";
import { Lexer } from "./marked.esm.js";

/** @import {MarkedToken, Token, Tokens} from "./marked.esm.js" */
/** @import {Child} from "./dom.js" */

// Parsing can take quadratic time. Past these bounds, text is shown as it was written.
const MAX_MESSAGE = 200_000;
const MAX_BLOCK = 20_000;
const MAX_LINE = 5000;
const MAX_CELLS = 50_000;
const MAX_DEPTH = 12;
const MAX_MARKS = 300;

/** @type {Record<string, string>} */
const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };

class ShallowLexer extends Lexer {
  #depth = 0;

  /** @type {Lexer["blockTokens"]} */
  blockTokens = (/** @type {Parameters<Lexer["blockTokens"]>} */ ...parameters) => {
    if (++this.#depth > MAX_DEPTH) throw new RangeError("Nested too deeply");
    const tokens = Lexer.prototype.blockTokens.apply(this, parameters);
    this.#depth--;
    return tokens;
  };
}

/** A message that grows. Only the blocks that have changed are made again. */
export class Markdown {
  element = el("div", { className: "markdown" });
  #text = "";
  #plain = false;
  /** @type {{raw: string, node: HTMLElement}[]} */
  #shown = [];

  /** @param {string} text */
  append(text) {
    this.#text += text;
  }

  render() {
    const lexer = new ShallowLexer();
    const blocks = this.#blocks(lexer);
    let same = 0;
    while (same < blocks.length && this.#shown[same]?.raw === blocks[same].raw) same++;
    this.#shown.splice(same).forEach(({ node }) => node.remove());
    for (const token of blocks.slice(same)) {
      this.#shown.push({ raw: token.raw, node: this.element.appendChild(block(token, lexer)) });
    }
  }

  /**
   * @param {Lexer} lexer
   * @returns {Token[]}
   */
  #blocks(lexer) {
    this.#plain ||= !isCheapToParse(this.#text);
    if (!this.#plain) {
      try {
        return lexer.blockTokens(this.#text.replace(/\r\n?/g, "\n"), []).filter(isShown);
      } catch {
        this.#plain = true;
      }
    }
    // In pieces, so that the browser lays out only the last one again.
    return (this.#text.match(/[^]{1,8000}[^\n]{0,8000}\n?/gu) ?? []).map((raw) => ({ type: "plain", raw }));
  }
}

/** @param {string} text */
function isCheapToParse(text) {
  if (text.length > MAX_MESSAGE) return false;
  const lines = text.split(/\r\n?|\n/);
  // A table's short rows are filled up, so one wide line can make every later line as wide.
  return lines.every(
    (line) => line.length <= MAX_LINE && (line.split("|").length - 1) * lines.length <= MAX_CELLS,
  );
}

/** @param {Token} token */
const isShown = (token) => token.type !== "space";

/**
 * @param {Token} any
 * @param {Lexer} lexer
 * @returns {HTMLElement}
 */
function block(any, lexer) {
  const token = /** @type {MarkedToken} */ (any);
  const inside = (/** @type {Token[]} */ tokens) =>
    tokens.filter(isShown).map((child) => block(child, lexer));
  if (token.raw.length > MAX_BLOCK && token.type !== "code") return verbatim(token);
  switch (token.type) {
    case "paragraph":
      return el("p", {}, words(token.text, lexer));
    case "text":
      return el("span", {}, words(token.text, lexer));
    case "heading":
      return el(token.depth < 3 ? "h3" : "h4", {}, words(token.text, lexer));
    case "code":
      return el("pre", { tabIndex: 0 }, el("code", {}, token.text));
    case "blockquote":
      return el("blockquote", {}, inside(token.tokens));
    case "list": {
      const items = token.items.map((item) => el("li", {}, inside(item.tokens)));
      return token.ordered ? el("ol", { start: Number(token.start) }, items) : el("ul", {}, items);
    }
    case "checkbox":
      return el("span", {}, token.checked ? "☑ " : "☐ ");
    case "table":
      return table(token, lexer);
    case "hr":
      return el("hr");
    default:
      return verbatim(token);
  }
}

/** @param {Token} token */
const verbatim = (token) => el("div", { className: "verbatim" }, token.raw);

/**
 * @param {Tokens.Table} token
 * @param {Lexer} lexer
 */
function table({ header, rows }, lexer) {
  const row = (/** @type {"th" | "td"} */ tag, /** @type {Tokens.TableCell[]} */ cells) =>
    el(
      "tr",
      {},
      cells.map((cell) => el(tag, { className: cell.align ?? "" }, words(cell.text, lexer))),
    );
  const body = rows.map((cells) => row("td", cells));
  return el("table", {}, el("thead", {}, row("th", header)), el("tbody", {}, body));
}

/**
 * @param {string} text
 * @param {Lexer} lexer
 * @returns {Child[]}
 */
function words(text, lexer) {
  const marks = text.match(/[*_~`[<]/g)?.length ?? 0;
  return marks > MAX_MARKS ? [text] : lexer.inlineTokens(text).map(inline);
}

/**
 * @param {Token} any
 * @returns {Child}
 */
function inline(any) {
  const token = /** @type {MarkedToken} */ (any);
  switch (token.type) {
    case "strong":
    case "em":
    case "del":
      return el(token.type, {}, token.tokens.map(inline));
    case "codespan":
      return el("code", {}, token.text);
    case "link":
      return outsideLink(token.href, token.tokens.map(inline));
    case "image":
      return outsideLink(token.href, `[image: ${token.text || token.href}]`);
    case "br":
      return el("br");
    case "escape":
      return token.text;
    case "text":
      return token.raw.replace(/&(amp|lt|gt|quot|apos|nbsp);/g, (_, name) => ENTITIES[name]);
    default:
      return token.raw;
  }
}
