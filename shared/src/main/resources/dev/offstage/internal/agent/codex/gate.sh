# shellcheck shell=sh

# Codex's PreToolUse hook: exit 2 refuses the command, and tells the model what stderr says.
# Of JSON's escapes only \" and \\ are read, so a command of several lines stays empty.
PATH=$PATH:/usr/bin:/bin
command=$(sed -nE 's/.*"tool_input":\{"command":"(([^"\\]|\\["\\])*)"[,}].*/\1/p' | sed 's/\\\(.\)/\1/g')
if printf '%s\n' "$command" | LC_ALL=C grep -Eq -f "$OFFSTAGE_AGENT_DIR/allowed"; then
  exit 0
fi
cat "$OFFSTAGE_AGENT_DIR/refusal" >&2
exit 2
