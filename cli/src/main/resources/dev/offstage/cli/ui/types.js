// The JSON of the routes, as far as the page reads it. docs/openapi.yaml has all of it.

/**
 * @typedef {object} About What the server says of itself.
 * @property {string} place Where sessions run, in words.
 * @property {string} [folder] The default folder, if sessions run on this machine.
 * @property {string} agent The default agent.
 * @property {string[]} agents
 */

/**
 * @typedef {object} Listed
 * @property {string} sessionId
 * @property {string} [createdAt]
 * @property {string} [provider]
 * @property {string} [sandboxState]
 * @property {string} [runPhase] Only in a local list.
 * @property {string} [prompt] Only in a local list.
 * @property {string} [command] Only in a local list.
 * @property {boolean} [needsApproval] Only in a local list.
 */

/** @typedef {{inputTokens: number, outputTokens: number, costUsd?: number}} Usage */

/**
 * @typedef {object} Turn An entry of the list of turns, or a status.
 * @property {string} turnId
 * @property {string} runPhase
 * @property {string} [prompt]
 * @property {string} [command]
 * @property {string} [stopReason]
 * @property {string} [startedAt]
 * @property {string} [endedAt]
 * @property {Usage} [usage]
 */

/** @typedef {{provider: string, runPhase: string, cwd?: string, permissions?: string}} Status */

/** @typedef {{id: string, name: string, input: Record<string, unknown>, parentId?: string, truncated?: boolean}} Call */

/**
 * @typedef {{type: "token" | "reasoning", text: string}
 *   | {type: "tool_start" | "approval_request"} & Call
 *   | {type: "tool_delta", id: string, text: string}
 *   | {type: "tool_end", id: string, output: string, isError: boolean, truncated?: boolean}
 *   | {type: "approval_result", id: string, allow: boolean, reason?: string}
 *   | {type: "notice", message: string}
 *   | {type: "usage"} & Usage
 *   | {type: "end", error?: string}
 *   | {type: "agent_crashed", message: string, output: string}} TurnEvent
 */

/** @typedef {{events: TurnEvent[], running: boolean, runPhase: string, cursor: string}} EventPage */

/**
 * @typedef {object} Changes
 * @property {string} diff
 * @property {boolean} [truncated]
 * @property {{path: string, reason: string}[]} [omitted]
 * @property {{path: string, bytes: number}[]} [largest]
 * @property {string[]} [secrets]
 */

/** @typedef {{branch: string, commit?: string, pullRequestUrl?: string}} Pushed */

export {};
