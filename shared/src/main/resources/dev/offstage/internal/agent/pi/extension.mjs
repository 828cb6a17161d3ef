// Pi asks for no permissions, but waits for these handlers, and does not start if they fail to load.
import { afterReply, beforeModel, beforeTool, giveUp, inAgentFolder, notice, turn } from "./hooks.mjs";

/** Pi would fill in a $NAME, and run a value that starts with "!". */
const literal = (value) => value.replace(/[$!]/g, "$$$&");

function describe({ launcher, url, headers }) {
  if (launcher) return { command: "/bin/sh", args: [inAgentFolder(launcher)] };
  return { url, headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, literal(value)])) };
}

function count(usage) {
  if (!usage) return undefined;
  return afterReply(usage.input + usage.output + usage.cacheRead + usage.cacheWrite, usage.cost?.total);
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
      if (message.startsWith("MCP ")) notice(message.replace("Run /mcp to fix.", "").replace(/\s+/g, " ").trim());
    };
  });

  pi.on("before_agent_start", (_, { model }) => {
    if (turn.effort && pi.getThinkingLevel() !== turn.effort) {
      giveUp(`The model ${model?.id} has no effort "${turn.effort}" in Pi. Leave effort out, or choose another model.`);
    }
  });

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
