// Carries OpenCode's calls to the checkpoint, and logs what `opencode run` does not print.
import fs from "node:fs";
import { afterReply, beforeModel, beforeTool, giveUp, inAgentFolder, notice, turn } from "./hooks.mjs";
import * as replies from "./replies.mjs";

/** OpenCode has by now added a $schema line to each config that keep-configs.sh copied. */
function restoreConfigs() {
  const folder = `${process.env.OFFSTAGE_TURN_DIR}/configs`;
  for (let n = 1; fs.existsSync(`${folder}/${n}`); n++) {
    const path = fs.readFileSync(`${folder}/${n}.path`, "utf8");
    const original = fs.readFileSync(`${folder}/${n}`);
    if (!fs.readFileSync(path).equals(original)) fs.writeFileSync(path, original);
  }
  fs.rmSync(folder, { recursive: true, force: true });
}

/** Our config denies what the checkpoint must see, so a plugin that did not load allows nothing. */
function openTools(config) {
  delete config.permission?.["**"];
  if (turn.permissions === "safe") config.agent.offstage.permission.bash = "allow";
  if (turn.permissions === "ask") config.agent.offstage.permission = { "*": "allow" };
}

/** Here and not in a config's text, where OpenCode would fill in {env:NAME} and {file:PATH}. */
function addServers(config) {
  for (const [name, { launcher, url, headers }] of Object.entries(turn.servers)) {
    (config.mcp ??= {})[name] = launcher
      ? { type: "local", command: ["/bin/sh", inAgentFolder(launcher)] }
      : { type: "remote", url, headers, oauth: false };
  }
}

async function reportServers(client) {
  const { data } = await client.mcp.status();
  for (const [name, { status, error }] of Object.entries(data ?? {})) {
    if (status !== "connected" && status !== "disabled") notice(`The MCP server ${name} did not start: ${error ?? status}`);
  }
}

/** OpenCode would drop a variant that the model lacks, and say nothing. */
function requireEffort(model) {
  if (turn.effort && !model.variants?.[turn.effort]) {
    giveUp(`The model ${model.id} has no effort "${turn.effort}" in OpenCode. Leave effort out, or choose another model.`);
  }
}

export const Offstage = async ({ client }) => {
  restoreConfigs();
  for (const name of process.env.OFFSTAGE_UNSET?.split(" ") ?? []) delete process.env[name];
  let agents = {};
  let started = false;
  return {
    config: async (config) => {
      addServers(config);
      openTools(config);
      agents = config.agent ?? {};
    },
    event: async ({ event: { type, properties } }) => {
      const { status, info, part } = properties;
      if (type === "session.status" && status.type === "retry") replies.retrying(status);
      if (type === "message.updated" && info.role === "assistant") replies.replyBegan(info);
      if (type === "message.part.updated" && part.type === "step-finish") {
        replies.replyEnded(part);
        const { input, output, reasoning, cache } = part.tokens;
        const tokens = input + output + reasoning + cache.read + cache.write;
        // A reply that broke off may have no usage to tell.
        if (tokens > 0 || part.reason !== "unknown") await afterReply(tokens, part.cost);
      }
    },
    "chat.params": async ({ sessionID, model, agent }) => {
      // Events reach a plugin a moment after they happen.
      await new Promise((resolve) => setTimeout(resolve));
      if (!started && agent !== "compaction") {
        started = true;
        requireEffort(model);
        await reportServers(client);
      }
      await beforeModel();
      replies.beforeRequest(sessionID, agents[agent]?.steps ?? Infinity);
    },
    "experimental.compaction.autocontinue": async ({ sessionID, overflow }, output) => {
      if (!overflow && replies.hasAnswered(sessionID)) output.enabled = false;
    },
    "tool.execute.before": async ({ tool }, { args }) => {
      // "invalid" only tells the model that it named no tool on offer.
      const refusal = tool !== "invalid" && (await beforeTool(tool, args));
      if (refusal) throw new Error(refusal);
    },
  };
};
