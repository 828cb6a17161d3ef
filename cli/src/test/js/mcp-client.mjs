// The official MCP client calls every tool, with the handshake or without. McpRealIT runs this.

import assert from "node:assert/strict";
import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";

const library = pathToFileURL(realpathSync(process.env.MCP_CLIENT));
const { Client } = await import(library);
const { StdioClientTransport } = await import(new URL("stdio.mjs", library));

const revision = process.env.REVISION;
const [command, ...args] = JSON.parse(process.env.SERVER);
const mode = revision === "2026-07-28" ? { pin: revision } : "legacy";
const client = new Client({ name: "test", version: "1" }, { versionNegotiation: { mode } });
await client.connect(new StdioClientTransport({ command, args, env: process.env }));

async function call(name, fields, isError = false) {
  const result = await client.callTool({ name, arguments: fields });
  assert.equal(result.isError, isError, result.content[0].text);
  return JSON.parse(result.content[0].text);
}

async function waitUntil(sessionId, isEnough) {
  for (;;) {
    const reply = await call("wait", { sessionId });
    if (isEnough(reply) || !reply.running) return reply;
  }
}

try {
  assert.equal(client.getNegotiatedProtocolVersion(), revision);
  assert.match(client.getInstructions(), /at most "ask"/);
  const { tools } = await client.listTools();
  assert.deepEqual(
    tools.map((tool) => tool.name),
    ["start", "wait", "approve", "diff", "list", "cancel"],
  );

  const { sessionId } = await call("start", { provider: "claude", prompt: "Write a greeting" });
  const { waitingFor } = await waitUntil(sessionId, (reply) => reply.waitingFor);
  assert.equal(waitingFor[0].input.command, "echo hello >greeting.txt");
  await call("approve", { sessionId, approvalId: waitingFor[0].id, allow: true });
  const end = await waitUntil(sessionId, () => false);
  assert.deepEqual([end.runPhase, end.stopReason, end.text], ["completed", "finished", "Written."]);
  assert.match((await call("diff", { sessionId })).diff, /^\+\+\+ b\/greeting\.txt\n.*\n\+hello$/m);

  await call("start", { sessionId: "slow", provider: "mock", model: "slow", prompt: "word ".repeat(100) });
  const waiting = waitUntil("slow", () => false);
  assert.equal((await call("cancel", { sessionId: "slow" })).runPhase, "cancelled");
  assert.equal((await waiting).stopReason, "cancelled");

  const { sessions } = await call("list", {});
  assert.deepEqual(sessions.map((session) => session.sessionId).sort(), [sessionId, "slow"].sort());
  assert.match((await call("start", { prompt: "hi", permissions: "all" }, true)).detail, /--permissions all/);
  console.log("passed");
} finally {
  await client.close();
}
