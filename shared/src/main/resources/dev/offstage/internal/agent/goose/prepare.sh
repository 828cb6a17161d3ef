# shellcheck shell=sh

# Goose takes a key for Google only under this name.
if [ -z "${GOOGLE_API_KEY:-}" ] && [ -n "${GEMINI_API_KEY:-}" ]; then
  export GOOGLE_API_KEY="$GEMINI_API_KEY"
fi

# These files rank below the user's own config.
export GOOSE_ADDITIONAL_CONFIG_FILES="$OFFSTAGE_AGENT_DIR/defaults.yaml:$OFFSTAGE_AGENT_DIR/servers.yaml${GOOSE_ADDITIONAL_CONFIG_FILES:+:$GOOSE_ADDITIONAL_CONFIG_FILES}"

# The system prompt joins the JSON list of hint files: --system would put it in the argument list.
if [ -s "$OFFSTAGE_AGENT_DIR/system.md" ]; then
  prepare_names=${CONTEXT_FILE_NAMES:-'[".goosehints","AGENTS.md"]'}
  prepare_names=${prepare_names%]*}
  case $prepare_names in *\"*) prepare_names=$prepare_names, ;; esac
  prepare_path=$(printf %s "$OFFSTAGE_AGENT_DIR/system.md" | sed 's/[\\"]/\\&/g')
  export CONTEXT_FILE_NAMES="$prepare_names\"$prepare_path\"]"
fi
