# shellcheck shell=sh

# For a CLI that tells of a failed MCP server only on stderr: copies stderr to where it went, and
# logs a notice for each server that a line names right after the words $1, or $2.
prepare_report_mcp_failures() {
  mkfifo "$OFFSTAGE_TURN_DIR/stderr.pipe" || exit 1
  (
    told=' '
    while IFS= read -r line || [ -n "$line" ]; do
      printf '%s\n' "$line" >&2
      case $line in
        *"$1"*) name=${line#*"$1"} ;;
        *"${2:-$1}"*) name=${line#*"$2"} ;;
        *) continue ;;
      esac
      name=${name%%[!A-Za-z0-9_.:-]*}
      case $told in *" $name "*) continue ;; esac
      told="$told$name "
      printf '{"offstage":{"type":"notice","message":"The MCP server %s failed to start, so its tools are missing."}}\n' "$name"
    done
  ) <"$OFFSTAGE_TURN_DIR/stderr.pipe" &
  exec 2>"$OFFSTAGE_TURN_DIR/stderr.pipe"
  rm -f "$OFFSTAGE_TURN_DIR/stderr.pipe"
}
