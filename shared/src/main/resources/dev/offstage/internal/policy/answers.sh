# shellcheck shell=sh disable=SC2154
# An approval is two files in the folder `offstage_approvals`. ID.request holds "version turn
# waiter". ID.answer is written once, and holds "version true|false reason", the reason as JSON.

# Gives approval $1 the answer $2 with the reason $3, unless it has an answer.
give_answer() {
  set -- "$offstage_approvals/$1.answer" "$2" "$3"
  printf '1 %s %s\n' "$2" "$3" >"$1.$$" && ln "$1.$$" "$1"
  rm -f "$1.$$"
  [ -e "$1" ]
} 2>/dev/null

deny_unanswered() { give_answer "$1" false '"No answer came before the turn ended."'; }
