# shellcheck shell=sh

# Gemini CLI connects MCP servers only in a folder that it trusts, and then runs whatever is in the
# folder's .gemini. It looks for .gemini/.env in every folder above, too.
prepare_folder=$(pwd -P)
prepare_home=$(cd "$HOME" 2>/dev/null && pwd -P) || prepare_home=
prepare_name=.gemini
while :; do
  if [ "$prepare_folder" != "$prepare_home" ] && [ -e "$prepare_folder/$prepare_name" ]; then
    echo '{"offstage":{"type":"failed","message":"With mcpServers, Gemini CLI would load this project'"'"'s .gemini folder without asking. Remove that folder, set permissions to \"all\", or use another agent."}}'
    exit 1
  fi
  [ -n "$prepare_folder" ] || break
  prepare_folder=${prepare_folder%/*} prepare_name=.gemini/.env
done
