// The routes, reached through the server that gave us this page.

/** @import {About, Changes, EventPage, Listed, Pushed, Status, Turn} from "./types.js" */

const TOKEN = "offstage-token";

/** A call that failed, in the server's own words. */
export class ApiError extends Error {
  /** @param {{detail: string, code: string, retryable: boolean}} problem */
  constructor(problem) {
    super(problem.detail);
    this.code = problem.code;
    this.retryable = problem.retryable;
  }
}

/** Moves the token out of the address bar, to where only this origin can read it. */
export function signIn() {
  const token = new URLSearchParams(location.search).get("token");
  if (token) {
    localStorage.setItem(TOKEN, token);
    history.replaceState(null, "", `/${location.hash}`);
  }
}

/**
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {{body?: object, query?: Record<string, string>, signal?: AbortSignal}} [request]
 * @returns {Promise<T>}
 */
async function call(method, path, { body, query, signal } = {}) {
  let response, reply;
  try {
    response = await fetch(`/api${path}${query ? `?${new URLSearchParams(query)}` : ""}`, {
      method,
      signal,
      headers: { Authorization: `Bearer ${localStorage.getItem(TOKEN)}`, "Content-Type": "application/json" },
      body: body && JSON.stringify(body),
    });
    reply = await response.json();
  } catch {
    signal?.throwIfAborted();
    const detail = "Could not reach offstage ui. Is it still running? Turns go on without it.";
    throw new ApiError({ detail, code: "unreachable", retryable: true });
  }
  if (!response.ok) throw new ApiError(reply);
  return reply;
}

/**
 * @template T
 * @param {string} path
 * @param {string} field The list in each page.
 * @param {{query?: Record<string, string>, signal?: AbortSignal}} request
 * @returns {Promise<T[]>}
 */
async function allPages(path, field, { query, signal }) {
  const items = [];
  let cursor = "";
  do {
    /** @type {Record<string, T[]> & {cursor?: string}} */
    const page = await call("GET", path, {
      query: { ...query, limit: "200", ...(cursor && { cursor }) },
      signal,
    });
    items.push(...page[field]);
    cursor = page.cursor ?? "";
  } while (cursor);
  return items;
}

/** A caller that picks the ids can send a start again, and nothing runs twice. */
export const newId = () => crypto.randomUUID().replaceAll("-", "").slice(0, 12);

/** @returns {Promise<About>} */
export const about = () => call("GET", "/about");

/** @returns {Promise<Listed[]>} */
export const listSessions = () => allPages("/sessions", "sessions", { query: { details: "true" } });

/** @param {object} body */
export const createSession = (body) => call("POST", "/sessions", { body });

/** One session's routes. Its reads end when the signal says that it was closed. */
export class SessionApi {
  #path;

  /**
   * @param {string} id
   * @param {AbortSignal} signal
   */
  constructor(id, signal) {
    this.id = id;
    this.signal = signal;
    this.#path = `/sessions/${encodeURIComponent(id)}`;
  }

  /**
   * @param {string} [turnId]
   * @returns {Promise<Status & Turn>}
   */
  status(turnId) {
    return call("GET", this.#path, { query: turnId ? { turnId } : undefined, signal: this.signal });
  }

  /** @returns {Promise<Turn[]>} */
  turns() {
    return allPages(`${this.#path}/turns`, "turns", { signal: this.signal });
  }

  /**
   * @param {string} turnId
   * @param {string} cursor
   * @returns {Promise<EventPage>}
   */
  events(turnId, cursor) {
    return call("GET", `${this.#path}/events`, {
      query: { turnId, cursor, wait: "10" },
      signal: this.signal,
    });
  }

  /**
   * @param {string} exclude Globs, separated by commas.
   * @returns {Promise<Changes>}
   */
  diff(exclude) {
    return call("GET", `${this.#path}/diff`, {
      query: exclude ? { exclude } : undefined,
      signal: this.signal,
    });
  }

  /** @param {{turnId: string, prompt: string}} body */
  startTurn(body) {
    return call("POST", `${this.#path}/turns`, { body });
  }

  /**
   * @param {string} approvalId
   * @param {{allow: boolean, reason?: string}} body
   */
  approve(approvalId, body) {
    return call("POST", `${this.#path}/approvals/${encodeURIComponent(approvalId)}`, { body });
  }

  /** @param {string} turnId */
  cancel(turnId) {
    return call("POST", `${this.#path}/cancel`, { body: { turnId } });
  }

  /**
   * @param {object} body
   * @returns {Promise<Pushed>}
   */
  push(body) {
    return call("POST", `${this.#path}/push`, { body });
  }

  delete() {
    return call("DELETE", this.#path);
  }
}
