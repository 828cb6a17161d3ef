import { listSessions } from "./api.js";
import { el, fill, icon } from "./dom.js";
import { ago, isLive, phaseName } from "./format.js";
import { empty, failure, loading, phaseBadge } from "./widgets.js";

/** @import {About, Listed} from "./types.js" */

const REFRESH_MILLIS = 5000;

/** The sessions, newest first. Listing them touches no sandbox. */
export class SessionList {
  #rows = el("div", { className: "rows" }, loading("Loading sessions"));
  #filter = el("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter sessions" });
  /** @type {Listed[] | undefined} */
  #sessions;
  #selected = "";
  #loads = 0;
  #timer = 0;

  /** @param {About} about */
  constructor(about) {
    const refresh = el("button", { ariaLabel: "Refresh the list", title: "Refresh" }, icon("refresh"));
    this.element = el(
      "nav",
      { className: "sidebar", ariaLabel: "Sessions" },
      el("header", {}, el("img", { src: "/logo.svg", alt: "" }), el("b", {}, "Offstage")),
      el("a", { className: "button primary", href: "#/new" }, icon("plus"), "New session"),
      el("div", { className: "toolbar" }, this.#filter, refresh),
      this.#rows,
      el("footer", { title: about.place }, about.place),
    );
    refresh.addEventListener("click", () => this.load());
    this.#filter.addEventListener("input", () => this.#render());
    document.addEventListener("visibilitychange", () => document.hidden || this.load());
  }

  /** @param {string} sessionId */
  select(sessionId) {
    this.#selected = sessionId;
    this.#render();
  }

  async load() {
    const load = ++this.#loads;
    clearTimeout(this.#timer);
    try {
      const sessions = await listSessions();
      if (load !== this.#loads) return;
      const time = (/** @type {Listed} */ session) => Date.parse(session.createdAt ?? "") || 0;
      this.#sessions = sessions.sort((a, b) => time(b) - time(a));
      this.#render();
      // Only a local list has phases, so a deployment is never listed on a timer.
      if (!document.hidden && sessions.some((session) => isLive(session.runPhase))) {
        this.#timer = setTimeout(() => this.load(), REFRESH_MILLIS);
      }
    } catch (error) {
      if (load === this.#loads)
        fill(
          this.#rows,
          failure(error, () => this.load()),
        );
    }
  }

  #render() {
    if (!this.#sessions) return;
    const wanted = this.#filter.value.trim().toLowerCase();
    const rows = this.#sessions
      .filter((session) => wordsOf(session).includes(wanted))
      .map((session) => this.#row(session));
    const focused = this.#rows.querySelector("a:focus")?.getAttribute("href");
    const none = wanted
      ? empty("No match", "Try other words.")
      : empty("No sessions yet", "Start one, and it shows here.");
    fill(this.#rows, rows.length > 0 ? rows : none);
    rows.find((row) => row.getAttribute("href") === focused)?.focus({ preventScroll: true });
  }

  /** @param {Listed} session */
  #row(session) {
    const { sessionId, provider, createdAt, sandboxState } = session;
    const phase = phaseOf(session);
    const task = session.prompt ?? session.command;
    const state = phase ? phaseBadge(phase) : sandboxState && el("span", {}, `Sandbox ${sandboxState}`);
    return el(
      "a",
      { href: `#/sessions/${sessionId}`, ariaCurrent: sessionId === this.#selected ? "page" : null },
      el("b", {}, sessionId),
      createdAt &&
        el("time", { dateTime: createdAt, title: new Date(createdAt).toLocaleString() }, ago(createdAt)),
      task && el("p", {}, task),
      el("div", { className: "facts" }, state, provider && el("span", {}, provider)),
    );
  }
}

/** @param {Listed} session */
function phaseOf({ needsApproval, runPhase }) {
  return needsApproval ? "waiting" : runPhase;
}

/** @param {Listed} session */
function wordsOf(session) {
  const { sessionId, provider, prompt, command } = session;
  return [sessionId, provider, prompt, command, phaseName(phaseOf(session) ?? "")].join("\n").toLowerCase();
}
