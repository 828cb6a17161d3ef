#!/bin/sh
# Takes the journal, unless a live worker has it or there is nothing to do. Then prints all that a
# worker needs to carry on: this turn and, newest first, as many earlier ones as fit.
. ./journal.sh
. ./earlier.sh

# Waits up to a second or two for the file $1. The runner may be busy, or still be cloning.
await() {
  round=0
  until [ -e "$1" ]; do
    [ "$round" -lt 50 ] || reply starting
    round=$((round + 1))
    sleep 0.02
    require_running
  done
}

look_at_turn .
[ "$kind" != other ] || reply ended
await journal/bell
last=0
for step in 4096 64 1; do
  while [ -e "journal/$((last + step))" ]; do last=$((last + step)); done
done
read_entry "$last" || kind=leave
case $kind in
  close) reply ended ;;
  ask) [ -e "../../agent/approvals/$detail.answer" ] || reply waiting ;;
  leave) ;;
  *)
    [ "$author" = "$IN_WORKER" ] ||
      [ $(($(date +%s) - $(date -r journal/beat +%s || echo 0))) -ge "$IN_LEASE" ] || reply held
    ;;
esac
last=$((last + 1))
# Before the entry, so that whoever sees the entry also sees a fresh beat.
beat
add_entry "$last" take </dev/null
require_ours "$last" held
beat
# Once the runner has come this far, the log holds every earlier entry.
await "journal/$last.applied"

section place
printf '%s\n%s\n' "$last" "$root"
head -c 8192 journal/place
section seconds-left
limit=$(sed -n '2s/.*"timeoutSeconds":\([0-9]*\).*/\1/p' claim)
[ -z "$limit" ] || echo $(($(date -r claim +%s) + limit - $(date +%s)))
section turn
cat stdin log | head -c "$IN_TURN_BYTES"
earlier_lines | abridge | head -c "$IN_EARLIER_BYTES"
reply taken
