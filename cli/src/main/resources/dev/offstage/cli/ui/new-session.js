import { createSession, newId } from "./api.js";
import { el } from "./dom.js";
import { backLink, field, onSubmit, promptBox } from "./widgets.js";

/** @import {About} from "./types.js" */

const PERMISSIONS = {
  safe: "Safe: only read",
  ask: "Ask before changes",
  all: "All: never ask",
};

/**
 * The form that starts a session.
 * @param {About} about
 * @param {(sessionId: string) => void} onStarted
 */
export function newSessionView(about, onStarted) {
  const prompt = promptBox({ rows: 5, placeholder: "Describe the task…", ariaLabel: "Prompt" });
  const agent = select(Object.fromEntries(about.agents.map((name) => [name, name])), about.agent);
  // Only a deployment knows whether its sandboxes isolate, so it picks its own default.
  const permissions = about.folder
    ? select(PERMISSIONS, "safe")
    : select({ "": "The sandbox's default", ...PERMISSIONS }, "");
  const model = input("The agent's own");
  const name = Object.assign(input("Generated"), {
    pattern: "[A-Za-z0-9][A-Za-z0-9_\\-]{0,79}",
    title: "Up to 80 letters, digits, - and _",
  });
  const folder = input(about.folder ?? "workspace");
  const repo = input("A URL to clone");
  const ref = input("The default branch");
  const errors = el("div");
  const form = el(
    "form",
    { className: "column new-session" },
    el("header", {}, backLink(), el("h1", {}, "What should the agent do?")),
    el("p", {}, "It works in the background, and goes on when you close this page."),
    prompt,
    el(
      "div",
      { className: "fields" },
      [field("Agent", agent), field("Model", model), field("Permissions", permissions), field("Name", name)],
      [field("Repository", repo), field("Branch, tag or commit", ref), field("Folder", folder)],
    ),
    errors,
    el(
      "div",
      { className: "actions" },
      about.folder && el("p", {}, "A local agent is not isolated: it runs as you, in that folder."),
      el("button", { className: "primary" }, "Start session"),
    ),
  );

  // The same request again keeps its id, so it is a repeat and starts nothing twice.
  let generatedId = newId();
  form.addEventListener("input", () => {
    generatedId = newId();
    repo.required = Boolean(valueOf(ref));
    folder.placeholder = (!valueOf(repo) && about.folder) || "workspace";
  });
  onSubmit(form, errors, async () => {
    const sessionId = valueOf(name) ?? generatedId;
    await createSession({
      sessionId,
      provider: agent.value,
      prompt: prompt.value,
      permissions: permissions.value || undefined,
      model: valueOf(model),
      cwd: valueOf(folder),
      repo: valueOf(repo) && { url: valueOf(repo), ref: valueOf(ref) },
    });
    onStarted(sessionId);
  });
  return el("div", { className: "scroller" }, form);
}

/** @param {string} placeholder */
const input = (placeholder) => el("input", { placeholder, spellcheck: false });

/** @param {HTMLInputElement} control */
const valueOf = (control) => control.value.trim() || undefined;

/**
 * @param {Record<string, string>} labels By value.
 * @param {string} chosen
 */
function select(labels, chosen) {
  const options = Object.entries(labels).map(([value, label]) =>
    el("option", { value, selected: value === chosen }, label),
  );
  return el("select", {}, options);
}
