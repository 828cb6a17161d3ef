#!/bin/sh
# Claude Code's PermissionRequest hook: puts the call to the caller, and waits for the answer.
# If it fails, or is killed, it prints no decision, and Claude Code refuses the call.
. ./../../policy/asking.sh
PATH=$PATH:/usr/bin:/bin
log=$OFFSTAGE_TURN_DIR/log
id=ask_$(od -An -N12 -tx1 /dev/urandom | tr -dc 0-9a-f)
line=$offstage_approvals/$id.line
[ "$id" != ask_ ] && open_request "$id" hook || exit 1

give_up() {
  trap '' TERM HUP INT
  deny_unanswered "$id" && report_answer "$id" >>"$log"
  exit 1
}

{
  printf '{"type":"approval_request","id":"%s","call":' "$id"
  tr -d '\n'
  echo '}'
} >"$line" || exit 1
trap give_up TERM HUP INT
# In one write, since Claude Code appends to the log too.
dd if="$line" bs=16777216 >>"$log" 2>/dev/null || exit 1
rm -f "$line"

until is_answered "$id"; do
  [ -d "$offstage_approvals" ] || exit 1
  sleep 0.2
done
trap '' TERM HUP INT
report_answer "$id" >>"$log" || exit 1
case "$offstage_allow $offstage_reason" in
  'true '*) decision='"allow"' ;;
  'false "'*) decision='"deny","message":"Denied: this call did not run. Reason: '${offstage_reason#?} ;;
  *) decision='"deny","message":"Denied: this call did not run."' ;;
esac
printf '{"hookSpecificOutput":{"hookEventName":"PermissionRequest","decision":{"behavior":%s}}}\n' \
  "$decision"
