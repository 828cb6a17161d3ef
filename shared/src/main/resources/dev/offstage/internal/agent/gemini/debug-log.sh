# shellcheck shell=sh

# Gemini CLI prints nothing while it retries a request, or when an MCP server fails, or when it
# leaves out our hooks. Its debug log has all three, so that goes through a pipe and is read here.
prepare_notice() {
  printf '{"offstage":{"type":"notice","message":"%s"%s}}\n' \
    "$(printf %s "$1" | LC_ALL=C tr -c ' !#-[]-~' ' ' | cut -c 1-400)" "$2"
}

prepare_read_debug_log() {
  while IFS= read -r prepare_line; do
    case ${prepare_line#\[*Z\] } in
      '[WARN] Attempt '*' failed'*Retrying*)
        prepare_line=${prepare_line#*\[WARN\] }
        case $prepare_line in
          *' 429'* | *[Qq]uota* | *[Rr]ate?limit* | *[Ee]xhausted* | *'Retrying after'*) prepare_limited=true ;;
          *) prepare_limited=false ;;
        esac
        prepare_notice "The model request failed, and Gemini CLI tries again. ${prepare_line%% Retrying*}" \
          ",\"retry\":true,\"rateLimited\":$prepare_limited"
        ;;
      '[LOG] [MCP error] '*"MCP server '"*"': "*)
        prepare_line=${prepare_line#*MCP server \'}
        # The cause is followed by itself, as an exception.
        prepare_notice "The MCP server ${prepare_line%%\'*} did not start: $(printf %s "${prepare_line#*\': }" | sed 's/ [A-Za-z_]*Error: .*//')" ''
        ;;
      "[LOG] [MCP info] MCP server '"*uthenticat*)
        prepare_line=${prepare_line#*MCP server \'}
        prepare_notice "The MCP server ${prepare_line%%\'*} did not start: it wants a login." ''
        ;;
      '[DEBUG] Hook registry initialized with 0 '*)
        # An administrator can turn extensions off from afar, where hooks-on.sh cannot see it.
        grep -q BeforeTool "$GEMINI_CLI_HOME/.gemini/extensions/offstage/hooks/hooks.json" || continue
        echo '{"offstage":{"type":"stop","reason":"setup_failed","message":"Gemini CLI did not load the extension that enforces permissions and budgets."}}'
        sh "$OFFSTAGE_TURN_DIR/wrapper.sh" halt </dev/null >/dev/null
        ;;
    esac
  done
}

if [ -z "${GEMINI_DEBUG_LOG_FILE:-}" ] && mkfifo "$OFFSTAGE_TURN_DIR/debug" 2>/dev/null; then
  export GEMINI_DEBUG_LOG_FILE="$OFFSTAGE_TURN_DIR/debug"
  prepare_read_debug_log <"$GEMINI_DEBUG_LOG_FILE" 2>/dev/null &
  # Held open by the CLI, so that the reader ends when it does.
  exec 9>"$GEMINI_DEBUG_LOG_FILE"
fi
