# shellcheck shell=sh
# What a process of the turn needs to ask for an approval.
. ./answers.sh
offstage_approvals=$OFFSTAGE_AGENT_DIR/approvals

# Makes $1 an id that can be answered. $2 is who waits: a hook, or a worker that must be woken.
open_request() {
  mkdir -p "$offstage_approvals" &&
    echo "1 ${OFFSTAGE_TURN_DIR##*/} $2" >"$offstage_approvals/$1.request"
}

is_answered() { [ -e "$offstage_approvals/$1.answer" ]; }

# Prints the log's line for the answer to $1, and sets offstage_allow and offstage_reason.
report_answer() {
  read -r _ offstage_allow offstage_reason <"$offstage_approvals/$1.answer" &&
    printf '{"type":"approval_result","id":"%s","allow":%s,"reason":%s}\n' \
      "$1" "$offstage_allow" "$offstage_reason"
}
