# shellcheck shell=sh

# Codex reads a profile, rules and hooks only from its home, so it gets one in the agent folder.
prepare_is_state() {
  case $1 in
    *.sqlite* | *sessions | *.jsonl | *locks | log | tmp | shell_snapshots) return 0 ;;
    *) return 1 ;;
  esac
}
prepare_mirror "${CODEX_HOME:-$HOME/.codex}" "$OFFSTAGE_AGENT_DIR/codex"
export CODEX_HOME="$OFFSTAGE_AGENT_DIR/codex"

# Codex itself ignores OPENAI_API_KEY.
if [ -z "${CODEX_API_KEY:-}" ] && [ -n "${OPENAI_API_KEY:-}" ]; then
  export CODEX_API_KEY="$OPENAI_API_KEY"
fi
