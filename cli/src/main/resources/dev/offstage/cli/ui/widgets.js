// The parts that several views share: empty, loading and error states, fields and forms.

import { el, fill, icon } from "./dom.js";
import { phaseName } from "./format.js";

/** @import {Child} from "./dom.js" */

/** @param {string} what */
export function loading(what) {
  return el("p", { className: "state", role: "status" }, el("span", { className: "spinner" }), what);
}

/**
 * @param {string} title
 * @param {string} hint
 */
export function empty(title, hint) {
  return el("div", { className: "state empty" }, el("strong", {}, title), el("span", {}, hint));
}

/**
 * @param {unknown} error
 * @param {() => void} [retry]
 */
export function failure(error, retry) {
  return el(
    "div",
    { className: "callout bad", role: "alert" },
    el("span", {}, error instanceof Error ? error.message : String(error)),
    retry && el("button", { type: "button", onclick: retry }, "Try again"),
  );
}

/** The way to the list, in a window too narrow to show it at the side. */
export function backLink() {
  return el("a", { className: "button back", href: "#/", ariaLabel: "All sessions" }, icon("back"));
}

/** @param {string} phase */
export function phaseBadge(phase) {
  const badge = el("span", { className: "phase" }, phaseName(phase));
  badge.dataset.phase = phase;
  return badge;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  return el("label", { className: "field" }, el("span", {}, label), control);
}

/**
 * Runs one submission at a time, and shows a failure in `errors` with all that was typed kept.
 * @param {HTMLFormElement} form
 * @param {HTMLElement} errors
 * @param {(submitter: HTMLElement | null) => Promise<unknown>} action
 */
export function onSubmit(form, errors, action) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    fill(errors);
    try {
      await action(event.submitter);
    } catch (error) {
      fill(errors, failure(error));
    } finally {
      form.ariaBusy = null;
    }
  });
}

/**
 * A box in which Enter sends, and Shift+Enter starts a line.
 * @param {Partial<HTMLTextAreaElement>} properties
 */
export function promptBox(properties) {
  const box = el("textarea", { required: true, ...properties });
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      box.form?.requestSubmit();
    }
  });
  return box;
}

/**
 * Opens a modal dialog. It closes after the action, unless that gives something to show.
 * @param {{title: string, content: Child[], confirm: HTMLButtonElement, action: () => Promise<Child | void>}} parts
 */
export function openDialog({ title, content, confirm, action }) {
  const errors = el("div");
  const heading = el("h2", {}, title);
  const close = el("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const form = el("form", {}, heading, content, errors, el("div", { className: "actions" }, close, confirm));
  /** @type {HTMLDialogElement} */
  const dialog = el("dialog", { ariaLabel: title, onclose: () => dialog.remove() }, form);
  onSubmit(form, errors, async () => {
    const result = await action();
    if (!result) return dialog.close();
    fill(form, heading, result, el("div", { className: "actions" }, fill(close, "Done")));
    close.focus();
  });
  document.body.appendChild(dialog).showModal();
}
