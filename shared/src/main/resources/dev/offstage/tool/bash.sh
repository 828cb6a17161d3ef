#!/bin/sh
# Runs IN_LAUNCHER once for the id IN_CALL and for at most IN_SECONDS, prints the start of its
# output as it comes and the end when it is over, and exits as it did.
. ./enter.sh
. ./kill.sh
calls=$HOME/.offstage/calls
call=$calls/$IN_CALL
head_bytes=24576
tail_bytes=8192

# The byte 0xFF, which is never part of UTF-8, marks where the command ended.
text() { LC_ALL=C tr -d '\377'; }

[ -d "$calls" ] || (umask 077 && mkdir -p "$calls") || exit 1
if ! mkdir "$call" 2>/dev/null; then
  [ -d "$call" ] || { echo "Cannot make a folder in $calls." && exit 1; }
  # The request was sent twice. The first one's result is this one's too.
  until [ -s "$call/finished" ]; do sleep 0.1; done
  text <"$call/reply"
  read -r code <"$call/finished"
  exit "$code"
fi

shell=$(command -v bash || command -v sh)
set -- "$shell" -c "$IN_LAUNCHER" "$shell" "$call"
# In a session of its own, the command can signal its process group without ending this script.
if command -v setsid >/dev/null; then set -- setsid "$@"; fi
# What is started with & ignores these signals, and only GNU's env can undo that.
if env --default-signal=INT,QUIT true 2>/dev/null; then set -- env --default-signal=INT,QUIT "$@"; fi
: >"$call/output"
# Nothing that the command starts holds our output, so nothing can hold up the reply.
{
  {
    OFFSTAGE_CALL=$IN_CALL "$@" 2>&3 >&3 3>&- &
    wait $!
    echo $? >"$call/code"
    printf '\377'
  } 3>&1 | (
    # At 32 MiB the pipe closes, which ends a command that would print for ever.
    trap '' XFSZ
    [ -z "${BASH_VERSION-}" ] || eval 'set -o posix'
    ulimit -f 65536
    cat >>"$call/output"
  )
  : >"$call/drained"
} </dev/null >/dev/null 2>&1 &
sleep "$IN_SECONDS" >/dev/null 2>&1 &
timer=$!

sent=0
round=0
timed_out=
until [ -s "$call/code" ]; do
  round=$((round + 1))
  if [ "$round" -le 10 ]; then
    sleep 0.01
    continue
  fi
  if ! kill -0 "$timer" 2>/dev/null; then
    timed_out=1
    kill_call
    break
  fi
  size=$(($(wc -c <"$call/output")))
  [ "$size" -le "$head_bytes" ] || size=$head_bytes
  if [ "$size" -gt "$sent" ]; then
    head -c "$size" "$call/output" | tail -c "+$((sent + 1))" | text
    sent=$size
  fi
  sleep 0.05
done
[ -n "$timed_out" ] || kill "$timer" 2>/dev/null

# A background child may keep the pipe open. Then the mark shows that the command's output is in.
round=0
until [ -e "$call/drained" ] || [ "$round" -ge 100 ]; do
  round=$((round + 1))
  sleep 0.01
  [ "$round" -lt 10 ] ||
    [ "$(tail -c 1000000 "$call/output" | LC_ALL=C tr -dc '\377' | wc -c)" -eq 0 ] || break
done

size=$(($(wc -c <"$call/output")))
{
  if [ "$size" -le $((head_bytes + tail_bytes)) ]; then
    head -c "$size" "$call/output"
  else
    head -c "$head_bytes" "$call/output"
    printf '\n%s\n' "$IN_CUT_MARK"
    tail -c "$tail_bytes" "$call/output"
    [ "$size" -lt 33554432 ] || printf '\n[The output was closed after 32 MiB.]'
  fi
  [ -z "$timed_out" ] || printf '\n[The command timed out after %s s.]' "$IN_SECONDS"
} >"$call/reply"
code=124
[ -n "$timed_out" ] || read -r code <"$call/code"
echo "$code" >"$call/finished"
tail -c "+$((sent + 1))" "$call/reply" | text

# A reply is kept for ten minutes, far longer than a resend takes.
{
  rm -rf "$call/output" "$call"/git.*
  find "$calls" -name finished -mmin +10 | while IFS= read -r old; do rm -rf "${old%/*}"; done
} 2>/dev/null
exit "$code"
