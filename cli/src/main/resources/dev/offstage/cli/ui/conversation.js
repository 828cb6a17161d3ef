import { newId } from "./api.js";
import { el, fill, icon } from "./dom.js";
import { follow } from "./follow.js";
import { counted, isLive } from "./format.js";
import { TurnView } from "./turn-view.js";
import { empty, failure, loading, onSubmit, promptBox } from "./widgets.js";

/** @import {SessionApi} from "./api.js" */
/** @import {Turn} from "./types.js" */

/** A browser has six connections to a host, and each turn that is being read takes one. */
const TURNS_AT_ONCE = 4;

/** A session's turns, and the box for the next one. */
export class Conversation {
  #api;
  #onPhase;
  #state = el("div", {}, loading("Loading the conversation"));
  #earlier = el("button", { className: "earlier", hidden: true, onclick: () => this.#showEarlier() });
  #turns = el("div");
  #errors = el("div");
  #prompt = promptBox({ rows: 1, placeholder: "Follow up…", ariaLabel: "Follow-up" });
  #send = el("button", { className: "primary" }, icon("send"), "Send");
  #stop = el(
    "button",
    { type: "button", hidden: true, onclick: () => this.#cancel() },
    icon("stop"),
    "Cancel turn",
  );
  #nextTurnId = newId();
  /** @type {Set<string>} */
  #known = new Set();
  /** @type {Turn[]} */
  #unshown = [];
  /** @type {TurnView | undefined} */
  #latest;

  /**
   * @param {SessionApi} api
   * @param {(phase: string) => void} onPhase
   */
  constructor(api, onPhase) {
    this.#api = api;
    this.#onPhase = onPhase;
    const box = el("div", { className: "box" }, this.#prompt, this.#stop, this.#send);
    const composer = el("form", { className: "composer" }, this.#errors, box);
    onSubmit(composer, this.#errors, () => this.#followUp());
    this.#prompt.addEventListener("input", () => (this.#nextTurnId = newId()));
    const column = el("div", { className: "column" }, this.#earlier, this.#turns, this.#state);
    this.element = el("section", { className: "pane" }, scrollerFor(column, api.signal), composer);
    this.#load();
  }

  /**
   * Adds the turns that are new to us, whoever started them.
   * @param {{turnId: string, prompt: string}} [sent]
   */
  async #load(sent) {
    try {
      const fresh = (await this.#api.turns()).filter((turn) => !this.#known.has(turn.turnId));
      if (this.#known.size === 0) this.#unshown = fresh.slice(0, -TURNS_AT_ONCE);
      for (const turn of fresh) {
        this.#known.add(turn.turnId);
        if (this.#unshown.includes(turn)) continue;
        this.#latest = this.#read(turn, turn.turnId === sent?.turnId ? sent.prompt : undefined);
        this.#turns.append(this.#latest.element);
      }
      fill(this.#state, !this.#latest && empty("No turns yet", "Write a prompt below to start the first."));
      this.#refresh();
    } catch (error) {
      fill(
        this.#state,
        failure(error, () => this.#load(sent)),
      );
    }
  }

  /**
   * @param {Turn} turn
   * @param {string} [prompt]
   */
  #read(turn, prompt) {
    const view = new TurnView(turn, this.#api, prompt);
    follow(this.#api, view, () => this.#refresh());
    return view;
  }

  #showEarlier() {
    this.#turns.prepend(...this.#unshown.splice(-TURNS_AT_ONCE).map((turn) => this.#read(turn).element));
    this.#refresh();
  }

  #refresh() {
    const phase = this.#latest?.phase ?? "idle";
    if (!isLive(phase) && document.activeElement === this.#stop) this.#prompt.focus();
    this.#stop.hidden = !isLive(phase);
    this.#send.hidden = isLive(phase);
    this.#earlier.hidden = this.#unshown.length === 0;
    fill(this.#earlier, `Show earlier (${counted(this.#unshown.length, "turn")})`);
    this.#onPhase(phase);
  }

  async #followUp() {
    if (isLive(this.#latest?.phase))
      throw new Error("This turn is still running. Wait for it, or cancel it.");
    const turn = { turnId: this.#nextTurnId, prompt: this.#prompt.value };
    try {
      await this.#api.startTurn(turn);
      this.#prompt.value = "";
      this.#prompt.focus();
    } finally {
      // Also after a refusal, whose cause may be a turn that was started elsewhere.
      await this.#load(turn);
    }
    this.#latest?.element.scrollIntoView();
  }

  async #cancel() {
    this.#stop.ariaBusy = "true";
    fill(this.#errors);
    try {
      if (this.#latest) await this.#api.cancel(this.#latest.id);
    } catch (error) {
      fill(this.#errors, failure(error));
    } finally {
      this.#stop.ariaBusy = null;
    }
  }
}

/**
 * Keeps the end of the content in view as it grows, until the person scrolls up or unfolds something.
 * @param {HTMLElement} content
 * @param {AbortSignal} closed
 */
function scrollerFor(content, closed) {
  const scroller = el(
    "div",
    { className: "scroller", tabIndex: 0, role: "region", ariaLabel: "Turns" },
    content,
  );
  let pinned = true;
  let top = 0;
  scroller.addEventListener("scroll", () => {
    const atEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
    pinned = atEnd || (pinned && scroller.scrollTop >= top);
    top = scroller.scrollTop;
  });
  scroller.addEventListener("click", ({ target }) => {
    const unfolds = target instanceof Element && target.closest("summary, .earlier");
    if (unfolds && scroller.scrollHeight > scroller.clientHeight) pinned = false;
  });
  const observer = new ResizeObserver(() => pinned && scroller.scrollTo(0, scroller.scrollHeight));
  observer.observe(content);
  closed.addEventListener("abort", () => observer.disconnect());
  return scroller;
}
