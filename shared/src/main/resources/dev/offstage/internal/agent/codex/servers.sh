# shellcheck shell=sh
. ./../support/mcp-failures.sh

# Ours, the user's or the project's. Codex tells of one that failed only in its log.
if grep -qs mcp_servers "$CODEX_HOME/offstage.config.toml" "$CODEX_HOME/config.toml" .codex/config.toml; then
  export RUST_LOG="${RUST_LOG:-error},codex_mcp=warn"
  prepare_report_mcp_failures 'startup failed server_name="' 'unavailable server_name="'
fi
