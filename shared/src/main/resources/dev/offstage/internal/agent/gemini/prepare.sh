# shellcheck shell=sh

# Gemini CLI takes settings and added instructions only from its home, or from system files that
# root must own. So it gets a home in the agent folder, made of the user's and ours.
prepare_is_state() {
  case $1 in
    tmp | history | projects.json* | GEMINI.md | settings.json) return 0 ;;
    *) return 1 ;;
  esac
}
prepare_theirs=${GEMINI_CLI_HOME:-$HOME}
export GEMINI_CLI_HOME="$OFFSTAGE_AGENT_DIR/gemini"
prepare_ours=$GEMINI_CLI_HOME/.gemini
prepare_mirror "$prepare_theirs/.gemini" "$prepare_ours"
prepare_mirror "$prepare_theirs/.gemini/extensions" "$prepare_ours/extensions"
prepare_mirror "$prepare_theirs/.agents" "$GEMINI_CLI_HOME/.agents"
if [ -f "$prepare_theirs/.env" ]; then ln -sf "$prepare_theirs/.env" "$GEMINI_CLI_HOME/.env"; fi

{
  if [ -f "$prepare_theirs/.gemini/GEMINI.md" ]; then cat "$prepare_theirs/.gemini/GEMINI.md" && echo; fi
  cat "$OFFSTAGE_AGENT_DIR/system.md"
} >"$prepare_ours/GEMINI.md" || exit 1

if [ -f "$prepare_theirs/.gemini/settings.json" ] && command -v node >/dev/null; then
  node "$OFFSTAGE_AGENT_DIR/overlay.cjs" "$prepare_theirs/.gemini/settings.json" "$prepare_ours/settings.json" || exit 1
fi

# Outside Vertex AI it takes a key only under the first name.
if [ -z "${GEMINI_API_KEY:-}${GOOGLE_GENAI_USE_VERTEXAI:-}" ] && [ -n "${GOOGLE_API_KEY:-}" ]; then
  export GEMINI_API_KEY="$GOOGLE_API_KEY"
fi
