import { el, fill, fold, icon } from "./dom.js";
import { counted, size, visible } from "./format.js";
import { parsePatch } from "./patch.js";
import { empty, failure, loading } from "./widgets.js";

/** @import {SessionApi} from "./api.js" */
/** @import {FileChange, Line} from "./patch.js" */
/** @import {Changes} from "./types.js" */

/** How many lines are shown before the person asks for more: of one file, and of all. */
const LINES_AT_ONCE = 1000;

/** All that has changed since the session began, by file. */
export class DiffView {
  #api;
  #total = el("p", { className: "total" });
  #exclude = el("input", { placeholder: "Leave out: dist/**, *.lock", ariaLabel: "Paths to leave out" });
  #files = el("div", { className: "files" });
  #loads = 0;

  /** @param {SessionApi} api */
  constructor(api) {
    this.#api = api;
    const refresh = el("button", { ariaLabel: "Refresh the diff", title: "Refresh" }, icon("refresh"));
    const toolbar = el("form", { className: "toolbar" }, this.#total, this.#exclude, refresh);
    toolbar.addEventListener("submit", (event) => {
      event.preventDefault();
      this.load();
    });
    this.element = el(
      "section",
      { className: "pane" },
      el("div", { className: "scroller" }, toolbar, this.#files),
    );
  }

  async load() {
    const load = ++this.#loads;
    fill(this.#total);
    fill(this.#files, loading("Reading the changes"));
    try {
      const changes = await this.#api.diff(this.#exclude.value.trim().replace(/\s*,\s*/g, ","));
      if (load === this.#loads) this.#show(changes);
    } catch (error) {
      if (load === this.#loads)
        fill(
          this.#files,
          failure(error, () => this.load()),
        );
    }
  }

  /** @param {Changes} changes */
  #show(changes) {
    const files = parsePatch(changes.diff);
    const warnings = warningsOf(changes);
    if (files.length === 0 && warnings.length === 0) {
      fill(this.#files, empty("No changes", "What the agent adds, edits or removes will show here."));
      return;
    }
    const sum = (/** @type {"added" | "removed"} */ kind) =>
      files.reduce((total, file) => total + file[kind], 0);
    fill(
      this.#total,
      files.length > 0 && [`${counted(files.length, "file")} changed`, tally(sum("added"), sum("removed"))],
    );
    let room = LINES_AT_ONCE;
    const views = files.map((file) => {
      const view = fileView(file);
      view.open = file.lines.length > 0 && file.lines.length <= room;
      if (view.open) room -= file.lines.length;
      return view;
    });
    fill(this.#files, warnings, views);
  }
}

/** @param {Changes} changes */
function warningsOf({ truncated, largest = [], omitted = [], secrets = [] }) {
  const warning = (/** @type {string} */ text, /** @type {string[]} */ items) =>
    el(
      "div",
      { className: "callout warn" },
      el("span", {}, text),
      el(
        "ul",
        {},
        items.map((item) => el("li", {}, visible(item))),
      ),
    );
  return [
    truncated &&
      warning(
        "The diff is too large. Leave out some paths, above.",
        largest.map(({ path, bytes }) => `${path}: ${size(bytes)}`),
      ),
    omitted.length > 0 &&
      warning(
        "These changes are not in the diff:",
        omitted.map(({ path, reason }) => `${path}: ${reason}`),
      ),
    secrets.length > 0 && warning("The changes hold these secrets, so they cannot be pushed:", secrets),
  ].filter(Boolean);
}

/**
 * @param {number} added
 * @param {number} removed
 */
function tally(added, removed) {
  return el("span", { className: "tally" }, el("ins", {}, `+${added}`), el("del", {}, `−${removed}`));
}

/** @param {FileChange} file */
function fileView(file) {
  const summary = [
    el("code", {}, visible(file.path).replaceAll("\n", "\\n")),
    ...file.notes.map((note) => el("span", { className: "tag" }, visible(note))),
    tally(file.added, file.removed),
  ];
  const content = () => [file.lines.length > 0 ? linesView(file.lines) : el("p", {}, "No lines to show.")];
  return fold("file", summary, content).element;
}

/** @param {Line[]} lines */
function linesView(lines) {
  const rows = el("div");
  const more = el("button", { onclick: showMore });
  function showMore() {
    const from = rows.childElementCount;
    rows.append(...lines.slice(from, from + LINES_AT_ONCE).map(lineView));
    more.hidden = rows.childElementCount === lines.length;
    fill(more, `Show more (${counted(lines.length - rows.childElementCount, "line")})`);
  }
  showMore();
  return el("div", {}, rows, more);
}

/** @param {Line} line */
function lineView({ kind, text, before, after }) {
  const number = (/** @type {number=} */ value) => el("span", { ariaHidden: "true" }, String(value ?? ""));
  const code = el("code", {}, visible(text.replace(/\r$/, "")));
  return el("div", { className: `line ${kind}` }, number(before), number(after), code);
}
