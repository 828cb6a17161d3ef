// Follows the model's replies, for the endings that OpenCode hides and the loops that it never leaves.
import { append, notice, stop } from "./hooks.mjs";

const MAX_BROKEN_REPLIES = 5;

/** By id. The first is the turn's own; the rest are sub-agents'. */
const sessions = new Map();

function session(id) {
  if (!sessions.has(id)) {
    sessions.set(id, { own: sessions.size === 0, replies: new Map(), broken: 0, compactions: 0, answered: false });
  }
  return sessions.get(id);
}

export function replyBegan({ id, sessionID, summary }) {
  const state = session(sessionID);
  if (state.replies.has(id)) return;
  state.replies.set(id, { summary });
  if (summary) {
    state.compactions++;
    if (state.own) append({ type: "summary", messageID: id });
  }
}

export function replyEnded({ sessionID, messageID, reason }) {
  const state = session(sessionID);
  if (state.replies.get(messageID)?.summary) return;
  state.compactions = 0;
  state.answered = reason === "stop";
  state.broken = reason === "unknown" ? state.broken + 1 : 0;
}

/** If so, the reply to OpenCode's own nudge after a compaction would replace the answer. */
export const hasAnswered = (sessionID) => session(sessionID).answered;

/** `steps` is the limit in the agent's config, at which OpenCode forces an answer and exits 0. */
export function beforeRequest(sessionID, steps) {
  const state = session(sessionID);
  if (state.own && state.replies.size >= steps) {
    stop("step_limit", `OpenCode reached the limit of ${steps} steps in its config.`);
  }
  if (state.compactions > 1) {
    stop("context_full", "The conversation does not fit the model, even after OpenCode compacted it.");
    process.exit(1);
  }
  if (state.broken >= MAX_BROKEN_REPLIES) {
    stop("error", `${MAX_BROKEN_REPLIES} replies in a row broke off.`);
    process.exit(1);
  }
}

export function retrying({ message, next }) {
  const seconds = Math.max(0, Math.round((next - Date.now()) / 1000));
  notice(`The model request failed (${message}). OpenCode tries again in ${seconds} seconds.`, {
    retry: true,
    // Only a Retry-After makes it wait that long.
    rateLimited: seconds > 40 || /rate.?limit|too many requests|quota|\b429\b/i.test(message),
  });
}
