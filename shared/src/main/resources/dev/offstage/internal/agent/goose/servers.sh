# shellcheck shell=sh
. ./../support/mcp-failures.sh

# Ours, the user's, or those of a project's plugins.
prepare_config=${GOOSE_PATH_ROOT:+$GOOSE_PATH_ROOT/config}
if [ -e .agents/plugins ] || grep -Eqs 'stdio|streamable_http' "$OFFSTAGE_AGENT_DIR/servers.yaml" \
  "${prepare_config:-${XDG_CONFIG_HOME:-$HOME/.config}/goose}/config.yaml"; then
  prepare_report_mcp_failures "Failed to start extension '"
fi
