// Puts the page together, and shows the view that the address names.

import * as api from "./api.js";
import { el, fill } from "./dom.js";
import { newSessionView } from "./new-session.js";
import { SessionList } from "./session-list.js";
import { SessionView } from "./session-view.js";
import { failure, loading } from "./widgets.js";

/** @param {import("./types.js").About} about */
function run(about) {
  const list = new SessionList(about);
  const main = el("main");
  /** @type {SessionView | undefined} */
  let open;

  /** @param {string} sessionId */
  function onStarted(sessionId) {
    location.hash = `#/sessions/${sessionId}`;
    list.load();
  }

  function route() {
    const [, id, diff] = /^#\/sessions\/([\w-]+)(\/diff)?$/.exec(location.hash) ?? [];
    // A narrow window shows the list or a view, and not both.
    document.body.classList.toggle("at-list", !id && location.hash !== "#/new");
    if (!id || id !== open?.id) {
      open?.close();
      open = id ? new SessionView(id, () => list.load()) : undefined;
      document.title = "Offstage";
      list.select(id ?? "");
      fill(main, open?.element ?? newSessionView(about, onStarted));
      main.querySelector(open ? "h1" : "textarea")?.focus();
    }
    open?.show(diff ? "diff" : "conversation");
  }

  fill(document.body, list.element, main);
  addEventListener("hashchange", route);
  route();
  list.load();
}

function start() {
  fill(document.body, el("main", { className: "alone" }, loading("Loading")));
  api
    .about()
    .then(run, (error) => fill(document.body, el("main", { className: "alone" }, failure(error, start))));
}

api.signIn();
start();
