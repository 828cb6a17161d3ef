// Values as people read them.

/** @import {Usage} from "./types.js" */

const HIDDEN = /(?![\t\n])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
// eslint-disable-next-line no-control-regex -- a terminal's escape sequences start with one
const TERMINAL_CODES = /\x1b\[[0-?]*[ -/]*[@-~]/g;
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });
const RELATIVE = new Intl.RelativeTimeFormat("en", { style: "narrow" });

/**
 * Spells out the characters that could hide or reorder what a person is asked to judge.
 * @param {string} text
 */
export const visible = (text) => text.replace(HIDDEN, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);

/** @param {string} output */
export const withoutColours = (output) => output.replace(TERMINAL_CODES, "");

/** @param {string} word Such as `step_limit`. */
export const capitalized = (word) => word.charAt(0).toUpperCase() + word.slice(1).replaceAll("_", " ");

/** @param {string} phase A `runPhase`, or the page's own `waiting`. */
export const phaseName = (phase) => (phase === "waiting" ? "Needs approval" : capitalized(phase));

/** @param {string | undefined} phase */
export const isLive = (phase) => phase === "starting" || phase === "running" || phase === "waiting";

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} bytes */
export const size = (bytes) =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

/**
 * @param {string} from
 * @param {string} to
 */
export function duration(from, to) {
  const seconds = Math.round((Date.parse(to) - Date.parse(from)) / 1000);
  const minutes = Math.floor(seconds / 60);
  if (seconds < 60) return seconds < 1 ? "under 1s" : `${seconds}s`;
  return minutes < 60 ? `${minutes}m ${seconds % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

/** @param {string} time */
export function ago(time) {
  const minutes = Math.floor((Date.now() - Date.parse(time)) / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 60) return RELATIVE.format(-minutes, "minute");
  const hours = Math.floor(minutes / 60);
  return hours < 24 ? RELATIVE.format(-hours, "hour") : RELATIVE.format(-Math.floor(hours / 24), "day");
}

/** @param {Usage} usage */
export function cost({ inputTokens, outputTokens, costUsd }) {
  const tokens = `${COMPACT.format(inputTokens)} tokens in, ${COMPACT.format(outputTokens)} out`;
  return costUsd === undefined ? [tokens] : [tokens, `$${costUsd.toFixed(costUsd < 0.1 ? 4 : 2)}`];
}

/** @param {string} name */
export const toolName = (name) => (/^[a-z]+$/.test(name) ? capitalized(name) : visible(name));

/**
 * A call's input in full. Only a field's name starts a line, so that no value can pose as one.
 * @param {Record<string, unknown>} input
 */
export function describeInput(input) {
  const lines = Object.entries(input ?? {}).map(
    ([name, value]) => `${name}: ${typeof value === "string" ? value : JSON.stringify(value, null, 2)}`,
  );
  return visible(lines.map((line) => line.replaceAll("\n", "\n  ")).join("\n"));
}
