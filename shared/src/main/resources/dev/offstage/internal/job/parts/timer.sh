# shellcheck shell=sh
# The turn's timer. It outlives a killed wrapper, and a killed `sleep`, so that the limits hold with
# nobody polling.

awaits_approval() {
  for request in agent/approvals/*.request; do
    [ ! -e "${request%request}answer" ] && read -r _ asker _ <"$request" && [ "$asker" = "$turn" ] && return
  done
  false
} 2>/dev/null

# Whether the agent has written nothing for `idle` seconds. Our own clone and install do not count.
has_stalled() {
  sizes=$(wc -c "$dir/log" "$dir/stderr")
  if [ "$sizes" != "$seen" ] || [ ! -e "$dir/launched" ] || awaits_approval; then
    seen=$sizes quiet_since=$now
  fi
  [ $((now - quiet_since)) -gt "$idle" ]
}

# Runs in a subshell of the wrapper, whose `$$` and marker it shows. So it is known by the file `timer`.
time_the_turn() {
  OFFSTAGE_JOB=$mark.timer writer=$$.timer
  # `halt` rings with this signal, which any other process would ignore.
  trap : URG
  now=$(date +%s) seen=
  deadline=$((now + limit))
  why=timeout
  # Where one dd can do the work of tail and head, which it cannot on macOS, each poll saves a fork.
  dd iflag=skip_bytes,count_bytes count=0 </dev/null && true >"$dir/dd-counts-bytes"
  while [ "$now" -lt "$deadline" ] && [ -e "$dir/claim" ] && [ ! -e "$dir/exit" ]; do
    if [ -e "$dir/halt" ]; then why=halt && break; fi
    pause=$((deadline - now))
    if [ "$idle" -gt 0 ]; then
      if has_stalled; then why=stalled && break; fi
      [ "$pause" -le $((idle / 20 + 1)) ] || pause=$((idle / 20 + 1))
    fi
    sleep "$pause" &
    wait $! || kill $!
    now=$(date +%s)
  done
  [ ! -e "$dir/claim" ] || end_turn "$why"
}

# For a script of the turn, which the ending would kill halfway: has the timer end the turn.
halt() {
  true >"$OFFSTAGE_TURN_DIR/halt" && read -r timer <"$OFFSTAGE_TURN_DIR/timer" || exit
  while [ ! -e "$OFFSTAGE_TURN_DIR/exit" ] && kill -s URG "${timer%/*}"; do sleep 0.2; done
  exit 1
}
