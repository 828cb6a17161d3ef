#!/bin/sh
# shellcheck disable=SC2154 # bash.sh sets call.

# Kills the call's processes: its leader, those with its mark, their descendants, and its group.
kill_call() {
  . ./../internal/job/parts/identity.sh
  . ./../internal/job/parts/processes.sh
  marker_name=OFFSTAGE_CALL
  read -r leader <"$call/pid"
  identify "$leader"
  found=$leader/$born
  # Again, for children that were started meanwhile.
  for _ in 1 2 3; do
    find_processes "$IN_CALL"
    [ -z "$leader" ] || kill -s KILL -- "-$leader" || kill -KILL "-$leader"
    signal_found KILL
    leader=
  done
} 2>/dev/null
