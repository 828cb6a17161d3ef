#!/bin/sh
# Lives as long as a turn, in the session's folder: claims the turn, runs it, records its end.
# The claim is made here because a launcher, killed after claiming, would leave a turn that never runs.
. ./parts/timer.sh
[ "$1" != halt ] || halt
. ./parts/basics.sh
. ./parts/identity.sh
. ./parts/processes.sh
. ./parts/end-turn.sh

session=$1 turn=$2 number=$3 launch=$4 limit=${5%/*} idle=${5#*/} prompt_hash=$6 workdir=$7 user_umask=$8
draft=${0%/*} dir=turns/$turn
sandbox_mark=${OFFSTAGE_JOB%%.*}
mark=$sandbox_mark.$session.$turn

# For a short file, this is quicker than starting cat.
copy_lines() {
  while IFS= read -r line; do printf '%s\n' "$line" || return; done
  printf %s "$line"
}

# A hard link from a finished file: atomic, never seen empty, and no lock that could be left held.
claim() {
  identify_boot
  identify $$
  [ -n "$born" ] || { echo "This sandbox has neither /proc nor ps." >&2 && return 1; }
  { echo "1 $number $turn $prompt_hash $launch $$ $born $boot" && copy_lines <"$draft/turn.json"; } >"$draft/claim" &&
    # Given up at the end, so that even a full disk has room for the exit record.
    printf %65536s '' >"$draft/reserve" &&
    ln "$draft/claim" "claims/$number" 2>/dev/null || return
  mv -f "$draft/state.json" state.json
  # This fails only if a cancel has already begun to end the turn.
  mv "$draft" turns/ 2>/dev/null
}

claim || exit 1
# The turn's variables live on in an open file that no longer has a name.
exec 3<"$dir/env.sh"
rm -f "$dir/env.sh"
exec >/dev/null 2>&1

(
  exec 3<&-
  time_the_turn
) &
identify $!
echo "$!/$born" >"$dir/timer"
# A cancel that came before this note may have missed the timer.
[ ! -e "$dir/exit" ] || end_processes "$mark.timer" "$dir/timer"

# In a subshell, so that this shell's own "Killed" does not land in the agent's stderr.
(OFFSTAGE_JOB=$mark.agent exec sh "$dir/run.sh" "$PWD/$dir" "$workdir" "$user_umask" >>"$dir/log" 2>>"$dir/stderr")
code=$?
exec 3<&-
end_turn exit "$code"
