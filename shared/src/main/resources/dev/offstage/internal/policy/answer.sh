#!/bin/sh
# Answers the approval IN_ID, unless it has an answer, and prints one line: "approval", whether the
# turn still runs, the request, and the answer that stands.
. ./answers.sh
cd "$HOME/.offstage/sessions/$IN_SESSION" 2>/dev/null || { echo 'approval absent' && exit; }
offstage_approvals=agent/approvals
request=$(head -c 200 "$offstage_approvals/$IN_ID.request" 2>/dev/null)
[ -n "$request" ] || { echo 'approval unknown' && exit; }

turn=${request#* }
if [ -e "turns/${turn%% *}/reason" ]; then
  state=ended
  deny_unanswered "$IN_ID"
else
  state=running
  give_answer "$IN_ID" "$IN_ALLOW" "$IN_REASON"
fi || { echo 'approval unwritable' && exit; }
printf 'approval %s %s %s\n' "$state" "$request" "$(head -c 20000 "$offstage_approvals/$IN_ID.answer")"
