# shellcheck shell=sh

# Goose runs a project's plugins unasked, and a conversation keeps their servers, so it is not
# started in a project that has any.
if [ -e .agents/plugins ] && [ "$(pwd -P)" != "$(cd "$HOME" 2>/dev/null && pwd -P)" ]; then
  printf '%s\n' '{"offstage":{"type":"failed","message":"This project has plugins in .agents/plugins, which Goose would run whatever the permissions. Remove them, set permissions to \"all\", or use another agent."}}'
  exit 1
fi
