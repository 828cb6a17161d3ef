import { el, fold } from "./dom.js";
import { describeInput, toolName, visible, withoutColours } from "./format.js";

/** @import {Call} from "./types.js" */

/** The field that says most about a call, in order of preference. */
const SUBJECTS = ["command", "pattern", "path", "url", "description", "query"];
const MAX_SUBJECT = 200;
const MAX_LIVE_OUTPUT = 65_536;

/** A tool call as one line, which unfolds to its input and output. */
export class ToolCall {
  #call;
  #fold;
  #mark = el("span", { className: "mark", role: "img" });
  #output = "";
  #cut = false;

  /** @param {Call} call */
  constructor(call) {
    this.#call = call;
    const subject =
      SUBJECTS.map((name) => call.input?.[name]).find((value) => typeof value === "string") ?? "";
    const summary = [
      el("b", {}, toolName(call.name)),
      el("code", {}, visible(subject.slice(0, MAX_SUBJECT))),
      this.#mark,
    ];
    this.#fold = fold(call.parentId ? "tool nested" : "tool", summary, () => this.#content());
    this.element = this.#fold.element;
    this.#setState("running");
  }

  /** @param {string} text */
  append(text) {
    this.#output += text;
    if (this.#output.length > 2 * MAX_LIVE_OUTPUT) {
      this.#output = this.#output.slice(-MAX_LIVE_OUTPUT);
      this.#cut = true;
    }
  }

  /** @param {{output: string, isError: boolean, truncated?: boolean}} end */
  finish({ output, isError, truncated = false }) {
    this.#output = output || this.#output;
    this.#cut = output ? truncated : this.#cut;
    this.#setState(isError ? "failed" : "done");
  }

  /** The turn ended first. */
  abandon() {
    this.#setState("unfinished");
  }

  render() {
    if (this.element.open) this.#fold.refresh();
  }

  /** @param {string} state */
  #setState(state) {
    this.element.dataset.state = this.#mark.ariaLabel = state;
  }

  #content() {
    const input = describeInput(this.#call.input);
    const silence = this.element.dataset.state === "running" ? "No output yet." : "No output.";
    return [
      input && el("pre", { className: "input", tabIndex: 0 }, input),
      this.#output ? el("pre", { tabIndex: 0 }, withoutColours(this.#output)) : el("p", {}, silence),
      (this.#cut || this.#call.truncated) && el("p", {}, "This was too long to show in full."),
    ];
  }
}
