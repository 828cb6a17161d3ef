// What the JavaScript hooks of every CLI share: the turn's settings, its log, and the checkpoint.
import { spawn } from "node:child_process";
import fs from "node:fs";

const { OFFSTAGE_AGENT_DIR: agentFolder, OFFSTAGE_TURN_DIR: turnFolder } = process.env;

export const turn = JSON.parse(fs.readFileSync(`${agentFolder}/turn.json`, "utf8"));

export const inAgentFolder = (path) => `${agentFolder}/${path}`;

export function append(line) {
  fs.appendFileSync(`${turnFolder}/log`, `${JSON.stringify(line)}\n`);
}

export function notice(message, more = {}) {
  append({ offstage: { type: "notice", message, ...more } });
}

/** Decides how the turn ends, whatever the CLI goes on to say. */
export function stop(reason, message) {
  append({ offstage: { type: "stop", reason, message } });
}

/** Ends the turn. A CLI would swallow an exception, and carry on. */
export function giveUp(message, reason) {
  append({ offstage: { type: "failed", message, reason } });
  process.exit(1);
}

/** Gives undefined to go on, or else the refusal. Whatever goes wrong is a refusal. */
function checkpoint(args, input = "") {
  return new Promise((resolve) => {
    const child = spawn("/bin/sh", [inAgentFolder("checkpoint.sh"), ...args], {
      stdio: ["pipe", "ignore", "pipe"],
    });
    let said = "";
    child.on("error", (error) => resolve(`Blocked: the checkpoint did not start (${error.code}).`));
    child.on("close", (code) => resolve(code === 0 ? undefined : said.trim() || "Blocked: the checkpoint failed."));
    child.stderr.setEncoding("utf8").on("data", (text) => (said += text));
    // It may decide without reading the call.
    child.stdin.on("error", () => {}).end(input);
  }).catch((error) => `Blocked: the checkpoint did not start (${error.code}).`);
}

function endOnRefusal(refusal) {
  if (refusal) giveUp(`The budget could not be kept. ${refusal}`, "error");
}

/** Settles when all usage so far has been counted. */
let counted = Promise.resolve();

/** Why the call may not run, or undefined if it may. Under `ask` this can take hours. */
export async function beforeTool(name, input) {
  if (!turn.checksTools) return undefined;
  await counted;
  return checkpoint(["tool"], JSON.stringify({ tool_name: name, tool_input: input ?? {} }));
}

/** Counts one model reply. `usd` is the CLI's own figure, if it has one. No tokens means none were told. */
export function afterReply(tokens, usd) {
  if (turn.countsUsage) {
    const figures = [tokens > 0 ? String(Math.round(tokens)) : "", usd > 0 ? usd.toFixed(9) : "0"];
    counted = counted.then(() => checkpoint(["usage", ...figures])).then(endOnRefusal);
  }
  return counted;
}

/** Does not return once the budget is used up. */
export async function beforeModel() {
  if (!turn.hasBudget) return;
  await counted;
  endOnRefusal(await checkpoint(["model"]));
}
