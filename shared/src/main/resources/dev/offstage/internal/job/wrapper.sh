#!/bin/sh
# Lives as long as a turn, in the session's folder: claims the turn, runs it, records its end.
# The claim is made here because a launcher, killed after claiming, would leave a turn that never runs.
. ./parts/timer.sh
[ "$1" != halt ] || halt
. ./parts/basics.sh
. ./parts/identity.sh
. ./parts/processes.sh
. ./parts/end-turn.sh

role=$1 session=$2 turn=$3 number=$4 launch=$5 limit=${6%/*} idle=${6#*/}
dir=turns/$turn
if [ "$role" = claim ]; then
  . ./parts/mark.sh
else
  sandbox_mark=${OFFSTAGE_JOB%%.*}
fi
mark=$sandbox_mark.$session.$turn

# A hard link from a finished file: atomic, never seen empty, and no lock that could be left held.
# $1 is the prompt's hash, and $2 the draft of the turn's folder.
claim() {
  identify_boot
  identify $$
  [ -n "$born" ] || { echo "This sandbox has neither /proc nor ps." >&2 && return 1; }
  { echo "1 $number $turn $1 $launch $$ $born $boot" && cat "$2/turn.json"; } >"$2/claim" &&
    # Given up at the end, so that even a full disk has room for the exit record.
    printf %65536s '' >"$2/reserve" &&
    ln "$2/claim" "claims/$number" 2>/dev/null || return
  mv -f "$2/state.json" state.json
  # This fails only if a cancel has already begun to end the turn.
  mv "$2" turns/ 2>/dev/null
}

case $role in
  claim)
    claim "$7" "$8" || exit 1
    # The turn's variables live on in an open file that no longer has a name.
    exec 3<"$dir/env.sh"
    rm -f "$dir/env.sh"
    OFFSTAGE_JOB=$mark.wrapper exec sh "$dir/wrapper.sh" run "$2" "$3" "$4" "$5" "$6" "$9" "${10}" \
      >/dev/null 2>&1
    ;;
  run)
    OFFSTAGE_JOB=$mark.timer sh "$dir/wrapper.sh" time "$2" "$3" "$4" "$5" "$6" 3<&- &
    echo $! >"$dir/timer"
    # In a subshell, so that this shell's own "Killed" does not land in the agent's stderr.
    (OFFSTAGE_JOB=$mark.agent exec sh "$dir/run.sh" "$PWD/$dir" "$7" "$8" >>"$dir/log" 2>>"$dir/stderr")
    code=$?
    exec 3<&-
    end_turn exit "$code"
    ;;
  time)
    # Where one dd can do the work of tail and head, which it cannot on macOS, each poll saves a fork.
    dd iflag=skip_bytes,count_bytes count=0 </dev/null && true >"$dir/dd-counts-bytes"
    time_the_turn
    ;;
esac
