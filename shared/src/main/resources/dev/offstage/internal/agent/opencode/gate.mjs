// OpenCode's own command rules miss a redirection after a list, as in `ls && echo a > b`. So the
// config denies the shell, and only this plugin, which checks each command, opens it.
import { check } from "./rule.mjs";

export const Gate = async () => ({
  config: async (config) => {
    config.agent.offstage.permission.bash = "allow";
  },
  "tool.execute.before": async (call, { args }) => {
    const refusal = call.tool === "bash" && check(args.command);
    if (refusal) throw new Error(refusal);
  },
});
