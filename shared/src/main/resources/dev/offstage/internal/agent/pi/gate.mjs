// Pi asks for no permissions, but waits for this handler, and does not start if it fails to load.
import { check } from "./rule.mjs";

const READING_TOOLS = ["read", "grep", "find", "ls"];

export default function (pi) {
  pi.on("tool_call", ({ toolName, input }) => {
    if (READING_TOOLS.includes(toolName)) return undefined;
    const reason = check(toolName === "bash" ? input.command : undefined);
    return reason ? { block: true, reason } : undefined;
  });
}
