# shellcheck shell=sh
# Holds the reply for up to IN_WAIT seconds, until the log grows past `offset` or the turn ends.
# shellcheck disable=SC2317,SC3045
has_grown() { [ "$(wc -c <"$dir/log")" -gt "$offset" ]; } 2>/dev/null
pause() { sleep 0.1; }

# Where `read` has a timeout, an idle FIFO replaces `sleep` and one byte of the log replaces `wc`.
# shellcheck disable=SC2317,SC3045
wait_without_forks() {
  echo | read -r -t 0.5 -n 1 _ && [ -f "$dir/log" ] && mkfifo "$dir/idle.$$" || return
  exec 8<"$dir/log" 9<>"$dir/idle.$$"
  rm -f "$dir/idle.$$"
  dd bs=1 skip="$offset" count=0 <&8 >/dev/null
  LC_ALL=C
  has_grown() { read -r -n 1 -d '' -u 8 _; }
  # News tends to follow news, so the first second is watched more closely.
  pause() { read -r -t "0.0$((round < 100 ? 1 : 3))" -u 9 _; }
}

if [ ! -e "$dir/exit" ] && ! has_grown; then
  # Counting rounds would drift, so a sleeper is the clock.
  sleep "$IN_WAIT" >/dev/null 2>&1 &
  clock=$!
  wait_without_forks 2>/dev/null
  round=0
  while [ ! -e "$dir/exit" ] && ! has_grown && kill -0 "$clock" 2>/dev/null; do
    [ $((round % 16)) -ne 0 ] || wrapper_lives || break
    round=$((round + 1))
    pause
  done
  kill "$clock" 2>/dev/null
fi
