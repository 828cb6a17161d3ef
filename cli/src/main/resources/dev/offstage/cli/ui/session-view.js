import { SessionApi } from "./api.js";
import { Conversation } from "./conversation.js";
import { DiffView } from "./diff-view.js";
import { el, fill, icon } from "./dom.js";
import { isLive, phaseName, visible } from "./format.js";
import { askToDelete, askToPush } from "./session-dialogs.js";
import { backLink, phaseBadge } from "./widgets.js";

/** The session that is open: its heading, and its conversation or its diff. */
export class SessionView {
  #closing = new AbortController();
  #badge = el("span", { role: "status" });
  #facts = el("p", { className: "facts" });
  #push = el("button", {}, icon("push"), el("span", {}, "Push"));
  #phase = "";
  #onChange;
  #tabs;

  /**
   * @param {string} id
   * @param {() => void} onChange Called when the list of sessions may be out of date.
   */
  constructor(id, onChange) {
    this.id = id;
    this.#onChange = onChange;
    const api = new SessionApi(id, this.#closing.signal);
    this.conversation = new Conversation(api, (phase) => this.#showPhase(phase));
    this.diff = new DiffView(api);
    this.#tabs = {
      conversation: el("a", { href: `#/sessions/${id}` }, "Conversation"),
      diff: el("a", { href: `#/sessions/${id}/diff` }, "Changes"),
    };
    this.#push.addEventListener("click", () => askToPush(api));
    const onDeleted = () => {
      location.hash = "#/";
      onChange();
    };
    const header = el(
      "header",
      {},
      backLink(),
      el(
        "div",
        { className: "title" },
        el("div", {}, el("h1", { tabIndex: -1 }, id), this.#badge),
        this.#facts,
      ),
      this.#push,
      el("button", { onclick: () => askToDelete(api, onDeleted) }, icon("trash"), el("span", {}, "Delete")),
    );
    const tabs = el("nav", { className: "tabs", ariaLabel: "Views" }, Object.values(this.#tabs));
    this.element = el(
      "div",
      { className: "session" },
      header,
      tabs,
      this.conversation.element,
      this.diff.element,
    );
    // If this fails, so does the conversation, which says why.
    api.status().then(
      (status) => this.#showFacts(status),
      () => {},
    );
  }

  /** @param {"conversation" | "diff"} tab */
  show(tab) {
    for (const name of /** @type {const} */ (["conversation", "diff"])) {
      this[name].element.inert = name !== tab;
      this.#tabs[name].ariaCurrent = name === tab ? "page" : null;
    }
    if (tab === "diff") this.diff.load();
  }

  /** Stops every poll, so that the sandbox may sleep. */
  close() {
    this.#closing.abort();
  }

  /** @param {import("./types.js").Status} status */
  #showFacts({ provider, permissions, cwd }) {
    const facts = [provider, permissions && `permissions: ${permissions}`, cwd && visible(cwd)];
    fill(
      this.#facts,
      facts.map((fact) => fact && el("span", { title: fact }, fact)),
    );
  }

  /** @param {string} phase */
  #showPhase(phase) {
    const before = this.#phase;
    if (phase === before || this.#closing.signal.aborted) return;
    this.#phase = phase;
    fill(this.#badge, phaseBadge(phase));
    this.#push.disabled = isLive(phase);
    this.#push.title = isLive(phase) ? "Push once the turn has ended" : "";
    document.title = `${phaseName(phase)} · ${this.id} · Offstage`;
    if (before) this.#onChange();
    if (isLive(before) && !isLive(phase) && !this.diff.element.inert) this.diff.load();
  }
}
