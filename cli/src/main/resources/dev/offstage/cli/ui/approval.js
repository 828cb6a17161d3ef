import { el, fill } from "./dom.js";
import { describeInput, toolName } from "./format.js";
import { onSubmit } from "./widgets.js";

/** @import {SessionApi} from "./api.js" */
/** @import {Call} from "./types.js" */

/** A call that waits for the person. It shows the whole input, since that is what they answer for. */
export class Approval {
  #name;
  #title = el("strong");
  #controls = el("div");

  /**
   * @param {Call} request
   * @param {SessionApi} api
   */
  constructor(request, api) {
    this.#name = toolName(request.name);
    const reason = el("input", { placeholder: "Reason, if you deny", ariaLabel: "Reason" });
    const deny = el("button", {}, "Deny");
    const allow = el("button", { className: "primary" }, "Allow");
    const errors = el("div");
    fill(this.#title, `${this.#name} needs your approval`);
    // Deny comes first, so that Enter in the reason denies.
    fill(this.#controls, errors, el("div", { className: "actions" }, reason, deny, allow));
    this.element = el(
      "form",
      { className: "approval waiting", ariaLabel: `Approval for ${this.#name}` },
      this.#title,
      el("pre", { tabIndex: 0 }, describeInput(request.input)),
      request.truncated && el("p", { className: "callout warn" }, "The input is too long to show in full."),
      this.#controls,
    );
    onSubmit(this.element, errors, async (submitter) => {
      const answer =
        submitter === allow ? { allow: true } : { allow: false, reason: reason.value || undefined };
      await api.approve(request.id, answer);
      this.settle(answer);
    });
  }

  /** @param {{allow: boolean, reason?: string}} [answer] Absent if the turn ended without one. */
  settle(answer) {
    const verdict = answer ? (answer.allow ? "allowed" : "denied") : "unanswered";
    if (this.element.contains(document.activeElement)) this.element.querySelector("pre")?.focus();
    this.element.className = `approval ${verdict}`;
    fill(this.#title, `${this.#name} was ${verdict}`, answer?.reason && `: ${answer.reason}`);
    this.#controls.remove();
  }
}
