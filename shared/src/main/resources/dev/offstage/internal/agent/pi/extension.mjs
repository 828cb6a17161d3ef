// Pi asks for no permissions, but waits for these handlers, and does not start if they fail to load.
import fs from "node:fs";
import { afterReply, beforeModel, beforeTool, giveUp, inAgentFolder, notice, turn } from "./hooks.mjs";

/** Pi would fill in a $NAME, and run a value that starts with "!". */
const literal = (value) => value.replace(/[$!]/g, "$$$&");

function describe({ launcher, url, headers }) {
  if (launcher) return { command: "/bin/sh", args: [inAgentFolder(launcher)] };
  return { url, headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, literal(value)])) };
}

/** Pi lists the servers that failed, one a line, under a heading. */
function reportServers(message) {
  const failures = [...message.matchAll(/^ {2}([\w-]+): (?:failed: )?(.*)/gm)];
  if (failures.length === 0) notice(message);
  for (const [, name, fault] of failures) notice(`The MCP server ${name} has a problem: ${fault}`);
}

function count(usage) {
  if (!usage) return undefined;
  return afterReply(usage.input + usage.output + usage.cacheRead + usage.cacheWrite, usage.cost?.total);
}

/** A conversation keeps its thinking level, but an effort is for one turn. */
function setEffort(pi, model) {
  const usual = inAgentFolder("usual-thinking");
  if (fs.existsSync(usual)) {
    pi.setThinkingLevel(fs.readFileSync(usual, "utf8"));
    fs.rmSync(usual);
  }
  if (!turn.effort) return;
  fs.writeFileSync(usual, pi.getThinkingLevel());
  pi.setThinkingLevel(turn.effort);
  if (pi.getThinkingLevel() !== turn.effort) {
    giveUp(`The model ${model?.id} has no effort "${turn.effort}" in Pi. Leave effort out, or choose another model.`);
  }
}

export default function (pi) {
  // Pi reads no base URL from the environment.
  for (const [provider, baseUrl] of Object.entries(turn.gateways)) pi.registerProvider(provider, { baseUrl });
  for (const [name, server] of Object.entries(turn.servers)) {
    pi.registerMcpServer(name, { ...describe(server), exposure: "direct" });
  }

  pi.on("session_start", (_, { ui }) => {
    // Pi tells only its screen of a server that fails, and here it has none.
    ui.notify = (message) => {
      if (message.startsWith("MCP ")) reportServers(message);
    };
  });

  pi.on("before_agent_start", (_, { model }) => setEffort(pi, model));

  pi.on("tool_call", async ({ toolName, input }) => {
    const reason = await beforeTool(toolName, input);
    return reason ? { block: true, reason } : undefined;
  });

  if (turn.hasBudget) {
    // A request that failed has no usage to tell.
    pi.on("message_end", ({ message: { usage, stopReason } }) =>
      stopReason === "error" && !usage?.totalTokens ? undefined : count(usage),
    );
    pi.on("session_compact", ({ compactionEntry }) => count(compactionEntry.usage));
    pi.on("context", beforeModel);
    pi.on("session_before_compact", beforeModel);
    // Keeping a cache warm costs money that no reply reports.
    pi.on("cache_warming_decision", () => ({ action: "stop" }));
  }
}
