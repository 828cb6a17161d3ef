#!/bin/sh
# The one place in a sandbox that decides whether a CLI's tool call runs. Each CLI's hook calls it
# with a verb. Exit 0 lets the CLI go on. Anything else refuses, and stderr tells the model why.
# Checkpoint.java puts the turn's settings in front of this script.
# shellcheck disable=SC2154
PATH=/usr/bin:/bin:$PATH
export LC_ALL=C
log=${OFFSTAGE_TURN_DIR:?}/log
state=$OFFSTAGE_TURN_DIR/checkpoint
. ./asking.sh
. ./parts/call.sh
. ./parts/budget.sh
. ./parts/approval.sh

refuse() {
  printf '%s\n' "$1" >&2
  exit "${2:-2}"
}

ask_or_refuse() {
  [ "$permissions" = ask ] || refuse "$refusal"
  await_approval
}

[ -d "$state" ] || mkdir -p "$state" || exit 2
case $1 in
  # Before a tool, with the call on stdin.
  tool)
    read_call
    require_budget
    needs_no_approval || ask_or_refuse
    count_call
    ;;
  # The same in two steps, for a CLI that has a hook of its own for asking. Exit 4 sends it there.
  screen)
    read_call
    require_budget
    needs_no_approval || exit 4
    count_call
    ;;
  # The CLI may also ask about a call that `screen` has passed, and so has counted.
  ask)
    read_call
    ask_or_refuse
    needs_no_approval || count_call
    ;;
  # After a model's reply: TOKENS [USD [KEY]]. A figure replaces an earlier one with the same key.
  # USD is "-" from a CLI that keeps that limit itself.
  usage) printf '%s %s %s\n' "${2:-untold}" "${3:-0}" "${4:-}" >>"$state/usage" ;;
  # Before a model request, when the calls that were let through are over. `model` ends the turn
  # if its budget is spent, and `check` only exits 3.
  model) ! is_spent || halt ;;
  check) ! is_spent || exit 3 ;;
  *) refuse "The checkpoint has no verb \"$1\"." ;;
esac
