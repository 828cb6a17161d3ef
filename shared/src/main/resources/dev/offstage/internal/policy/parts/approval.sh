# shellcheck shell=sh disable=SC2154
# Puts a call to the caller, and waits for as long as the turn lasts.

log_answer() {
  read -r _ allow reason <"$offstage_approvals/$id.answer" &&
    printf '{"offstage":{"type":"approval_result","id":"%s","allow":%s,"reason":%s}}\n' \
      "$id" "$allow" "$reason" >>"$log"
}

stop_waiting() {
  trap '' TERM HUP INT
  deny_unanswered "$id" && log_answer
  refuse "Denied: no answer came."
}

# The JSON string $1 as text.
as_text() {
  printf %b "$(printf '%s\n' "$1" | sed 's/^"//; s/"$//; s/\\\\/\\0134/g; s/\\"/"/g; s/\\u00../ /g')"
}

await_approval() {
  id=ask_$(od -An -N12 -tx1 /dev/urandom | tr -dc 0-9a-f)
  [ "$id" != ask_ ] && {
    printf '{"offstage":{"type":"approval_request","id":"%s","call":' "$id" && cat "$call" && echo '}}'
  } >"$call.line" && open_request "$id" hook || refuse "Blocked: this call could not be put to anyone."
  trap stop_waiting TERM HUP INT
  # In one write, since the CLI appends to the log too.
  dd if="$call.line" bs=16777216 >>"$log" 2>/dev/null || stop_waiting

  until is_answered "$id"; do
    # A hook that has been killed, or a session that has been deleted, waits for nothing.
    kill -0 "$PPID" 2>/dev/null && [ -d "$offstage_approvals" ] || stop_waiting
    sleep 0.2
  done
  trap '' TERM HUP INT
  log_answer || exit 2
  case "$allow $reason" in
    'true '*) ;;
    'false "'*) refuse "Denied: this call did not run. Reason: $(as_text "$reason")" ;;
    *) refuse "Denied: this call did not run." ;;
  esac
}
