import { Approval } from "./approval.js";
import { el, fill, fold } from "./dom.js";
import { capitalized, cost, duration, isLive, withoutColours } from "./format.js";
import { Markdown } from "./markdown.js";
import { ToolCall } from "./tool-call.js";
import { phaseBadge } from "./widgets.js";

/** @import {SessionApi} from "./api.js" */
/** @import {Turn, TurnEvent} from "./types.js" */

/** Where the list of turns cuts a prompt. */
const LISTED_PROMPT = 1000;

/** One turn: its prompt, what the agent said and did, and how it ended. */
export class TurnView {
  /** Where trouble in reading the turn is shown. */
  trouble = el("div");
  #api;
  #turn;
  #steps = el("div", { className: "steps" });
  #footer = el("footer");
  /** @type {Map<string, ToolCall>} */
  #tools = new Map();
  /** @type {Map<string, Approval>} */
  #approvals = new Map();
  /** @type {Set<Markdown | ToolCall>} */
  #changed = new Set();
  /** @type {{type: string, text: Markdown} | undefined} */
  #message;

  /**
   * @param {Turn} turn
   * @param {SessionApi} api
   * @param {string} [sent] The whole prompt, if it was sent from here.
   */
  constructor(turn, api, sent) {
    this.#api = api;
    this.#turn = turn;
    const listed = turn.prompt ?? turn.command ?? "";
    const asked = sent ?? (listed.length < LISTED_PROMPT ? listed : `${listed}…`);
    const prompt = asked && el("div", { className: turn.command ? "prompt command" : "prompt" }, asked);
    this.element = el("article", { className: "turn" }, prompt, this.#steps, this.trouble, this.#footer);
    this.update({});
  }

  get id() {
    return this.#turn.turnId;
  }

  /** The `runPhase`, or `waiting` while an approval does. */
  get phase() {
    return this.#approvals.size > 0 && isLive(this.#turn.runPhase) ? "waiting" : this.#turn.runPhase;
  }

  /** @param {Partial<Turn>} news */
  update(news) {
    const { stopReason, startedAt, endedAt, usage, runPhase } = Object.assign(this.#turn, news);
    const facts = [
      stopReason && !["finished", "error", runPhase].includes(stopReason) && capitalized(stopReason),
      startedAt && endedAt && duration(startedAt, endedAt),
      ...(usage ? cost(usage) : []),
    ];
    fill(
      this.#footer,
      phaseBadge(this.phase),
      facts.map((fact) => fact && el("span", {}, fact)),
    );
  }

  /** @param {TurnEvent[]} events */
  add(events) {
    events.forEach((event) => this.#take(event));
    this.#changed.forEach((part) => part.render());
    this.#changed.clear();
  }

  /** @param {TurnEvent} event Of a type that we do not know, it is skipped. */
  #take(event) {
    switch (event.type) {
      case "token":
      case "reasoning":
        return this.#say(event.type, event.text);
      case "tool_start":
        return this.#startTool(event.id, new ToolCall(event));
      case "tool_delta":
        return this.#changing(event.id)?.append(event.text);
      case "tool_end":
        this.#changing(event.id)?.finish(event);
        return this.#tools.delete(event.id);
      case "approval_request": {
        const approval = new Approval(event, this.#api);
        this.#approvals.set(event.id, approval);
        return this.#show(approval.element);
      }
      case "approval_result":
        this.#approvals.get(event.id)?.settle(event);
        return this.#approvals.delete(event.id);
      case "notice":
        // It may come in the middle of a message, which goes on.
        return this.#steps.append(el("p", { className: "notice" }, event.message));
      case "usage":
        return this.update({ usage: event });
      case "end":
        return this.#end(event.error === "cancelled" ? undefined : event.error);
      case "agent_crashed":
        return this.#end(`The agent crashed: ${event.message}`, event.output);
    }
  }

  /**
   * @param {"token" | "reasoning"} type
   * @param {string} words
   */
  #say(type, words) {
    if (this.#message?.type !== type) {
      const text = new Markdown();
      this.#show(
        type === "token" ? text.element : fold("thinking", ["Thinking"], () => [text.element]).element,
      );
      this.#message = { type, text };
    }
    this.#message.text.append(words);
    this.#changed.add(this.#message.text);
  }

  /**
   * @param {string} id
   * @param {ToolCall} call
   */
  #startTool(id, call) {
    if (!this.#steps.lastElementChild?.matches(".tools")) this.#show(el("div", { className: "tools" }));
    this.#steps.lastElementChild?.append(call.element);
    this.#tools.set(id, call);
    // A command turn has nothing to show but its output.
    call.element.open = Boolean(this.#turn.command);
  }

  /** @param {string} id */
  #changing(id) {
    const call = this.#tools.get(id);
    if (call) this.#changed.add(call);
    return call;
  }

  /**
   * @param {string} [error]
   * @param {string} [output]
   */
  #end(error, output) {
    this.#tools.forEach((call) => call.abandon());
    this.#approvals.forEach((approval) => approval.settle());
    this.#approvals.clear();
    const tail = output && el("pre", { tabIndex: 0 }, withoutColours(output));
    if (error)
      this.#show(el("div", { className: "callout bad" }, el("span", {}, withoutColours(error)), tail));
  }

  /** @param {HTMLElement} step */
  #show(step) {
    this.#message = undefined;
    this.#steps.append(step);
  }
}
