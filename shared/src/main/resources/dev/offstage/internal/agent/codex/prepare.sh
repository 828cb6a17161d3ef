# shellcheck shell=sh

# Codex reads a profile and rules only from its home, so it gets one in the agent folder.
prepare_is_state() {
  case $1 in
    *.sqlite* | *sessions | *.jsonl | *locks | log | tmp | shell_snapshots) return 0 ;;
    *) return 1 ;;
  esac
}
prepare_theirs=${CODEX_HOME:-$HOME/.codex}
export CODEX_HOME="$OFFSTAGE_AGENT_DIR/codex"
# An older session has hooks of ours here, or a link through which our rules would reach the user's.
rm -f "$CODEX_HOME/hooks.json"
[ ! -L "$CODEX_HOME/rules" ] || rm -f "$CODEX_HOME/rules"
mkdir -p "$CODEX_HOME/rules" && mv -f "$OFFSTAGE_AGENT_DIR/offstage.rules" "$CODEX_HOME/rules/" || exit 1
prepare_mirror "$prepare_theirs/rules" "$CODEX_HOME/rules"
prepare_mirror "$prepare_theirs" "$CODEX_HOME"

# Codex itself ignores OPENAI_API_KEY.
if [ -z "${CODEX_API_KEY:-}" ] && [ -n "${OPENAI_API_KEY:-}" ]; then
  export CODEX_API_KEY="$OPENAI_API_KEY"
fi
