# shellcheck shell=sh

# Puts the guarded git first on the PATH that the agent will get, which is $1.
prepare_guard=$OFFSTAGE_TURN_DIR/guard
mkdir -p "$prepare_guard" && mv -f "$OFFSTAGE_AGENT_DIR/git" "$prepare_guard/" &&
  chmod +x "$prepare_guard/git" || exit 1
prepare_path=$1
shift
set -- "$prepare_guard:$prepare_path" "$@"
