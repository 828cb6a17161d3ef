import { el, outsideLink } from "./dom.js";
import { field, openDialog } from "./widgets.js";

/** @import {SessionApi} from "./api.js" */
/** @import {Pushed} from "./types.js" */

/** @param {SessionApi} api */
export function askToPush(api) {
  const branch = el("input", { required: true, value: `offstage/${api.id}`, spellcheck: false });
  const message = el("input", { placeholder: "Optional" });
  const title = el("input", { placeholder: "Leave empty to open none" });
  openDialog({
    title: "Push the changes",
    content: [
      el("p", {}, "They go to a branch of the repository that this session cloned. Nothing is forced."),
      field("Branch", branch),
      field("Commit message", message),
      field("Pull request title", title),
    ],
    confirm: el("button", { className: "primary" }, "Push"),
    action: async () => {
      const pullRequest = title.value ? { title: title.value } : undefined;
      return describe(
        await api.push({ branch: branch.value.trim(), message: message.value || undefined, pullRequest }),
      );
    },
  });
}

/** @param {Pushed} pushed */
function describe({ branch, commit, pullRequestUrl }) {
  if (!commit) return el("p", { role: "status" }, "There are no changes, so nothing was pushed.");
  const link = pullRequestUrl && outsideLink(pullRequestUrl, "See the pull request.");
  const words = ["Pushed ", el("code", {}, commit.slice(0, 10)), " to ", el("code", {}, branch), ". ", link];
  return el("p", { role: "status" }, words);
}

/**
 * @param {SessionApi} api
 * @param {() => void} onDeleted
 */
export function askToDelete(api, onDeleted) {
  openDialog({
    title: `Delete ${api.id}?`,
    content: [
      el("p", {}, "This ends its agent, and removes its history and its sandbox. Your own folders stay."),
    ],
    confirm: el("button", { className: "danger" }, "Delete"),
    action: () => api.delete().then(onDeleted),
  });
}
