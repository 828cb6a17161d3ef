# shellcheck shell=sh

# The one folder that Codex's sandbox lets a command write, which the guarded git needs.
export TMPDIR="$OFFSTAGE_TURN_DIR/scratch"
mkdir -p "$TMPDIR" || exit 1
