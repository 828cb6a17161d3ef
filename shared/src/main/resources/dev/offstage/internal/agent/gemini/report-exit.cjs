// An AfterTool hook. Gemini CLI prints "success" for a command that failed and tells only the model
// its exit code, so this adds a line to the turn's log ahead of the command's result.
const fs = require("node:fs");

const call = JSON.parse(fs.readFileSync(0, "utf8"));
const told = String(call.tool_response?.llmContent ?? "");
if (/\n(Exit Code: \d+|Signal: \w+)(\n(Background PIDs|Process Group PGID): .*)*(\n<\/\w+>)?\s*$/.test(told)) {
  const line = JSON.stringify({ type: "command_failed", command: call.tool_input.command });
  fs.appendFileSync(`${process.env.OFFSTAGE_TURN_DIR}/log`, `${line}\n`);
}
