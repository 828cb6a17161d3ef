# shellcheck shell=sh

# The user's own config may trust this project, which would load its hooks and MCP servers.
prepare_folder=$(pwd -P)
while [ -n "$prepare_folder" ]; do
  printf '[projects."%s"]\ntrust_level = "untrusted"\n' "$(printf %s "$prepare_folder" | sed 's/[\\"]/\\&/g')"
  prepare_folder=${prepare_folder%/*}
done >>"$CODEX_HOME/offstage.config.toml" || exit 1
