# shellcheck shell=sh

# Puts the guarded git first on the PATH that the agent will get, which is $1.
export OFFSTAGE_GUARD="$OFFSTAGE_TURN_DIR/guard"
mkdir -p "$OFFSTAGE_GUARD" && mv -f "$OFFSTAGE_AGENT_DIR/git" "$OFFSTAGE_GUARD/" &&
  chmod +x "$OFFSTAGE_GUARD/git" || exit 1
prepare_path=$1
shift
set -- "$OFFSTAGE_GUARD:$prepare_path" "$@"
