import { ApiError } from "./api.js";
import { fill } from "./dom.js";
import { isLive } from "./format.js";
import { failure, loading } from "./widgets.js";

/** @import {SessionApi} from "./api.js" */
/** @import {TurnView} from "./turn-view.js" */
/** @import {TurnEvent} from "./types.js" */

/** Between slices of this many events, the browser gets to paint and to answer the person. */
const SLICE = 400;
const RETRY_MILLIS = 3000;

/**
 * Shows a turn from its beginning, and polls until it ends or its session is closed.
 * The cursor lives as long as the view does, so a reload replays and can lose or double nothing.
 * @param {SessionApi} api
 * @param {TurnView} view
 * @param {() => void} onNews
 */
export async function follow(api, view, onNews) {
  const wasLive = isLive(view.phase);
  if (!wasLive) fill(view.trouble, loading("Loading this turn"));
  let page = { cursor: "start", running: true };
  while (page.running) {
    const next = await persistently(api, view, () => api.events(view.id, page.cursor));
    if (!next) return;
    const events = withWordsJoined(next.events);
    for (let from = 0; from < events.length; from += SLICE) {
      if (from > 0) await yieldToBrowser();
      view.add(events.slice(from, from + SLICE));
    }
    view.update(wasLive ? { runPhase: next.runPhase } : {});
    onNews();
    page = next;
  }
  // The events say neither when the turn ended nor its stopReason.
  if (wasLive) view.update((await persistently(api, view, () => api.status(view.id))) ?? {});
}

/**
 * Makes a read until it succeeds: by itself if the failure may pass, or else when asked to.
 * @template T
 * @param {SessionApi} api
 * @param {TurnView} view
 * @param {() => Promise<T>} read
 * @returns {Promise<T | undefined>} Nothing once the session is closed.
 */
async function persistently(api, view, read) {
  while (!api.signal.aborted) {
    try {
      const reply = await read();
      fill(view.trouble);
      return reply;
    } catch (error) {
      await new Promise((resolve) => {
        fill(
          view.trouble,
          failure(error, () => resolve(undefined)),
        );
        if (error instanceof ApiError && error.retryable) setTimeout(resolve, RETRY_MILLIS);
      });
    }
  }
  return undefined;
}

/**
 * A message is parsed again for each slice that adds to it, so it should be in as few as can be.
 * @param {TurnEvent[]} events
 */
function withWordsJoined(events) {
  /** @type {TurnEvent[]} */
  const joined = [];
  for (const event of events) {
    const last = joined.at(-1);
    if ((event.type === "token" || event.type === "reasoning") && last?.type === event.type)
      last.text += event.text;
    else joined.push(event);
  }
  return joined;
}

/** A timer would do, but that a tab in the background gets only one a second. */
function yieldToBrowser() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve));
}
