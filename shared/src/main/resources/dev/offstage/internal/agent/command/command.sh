#!/bin/sh
# Runs a command turn. Stdin has the log's first line, then the command. Its output goes to a file,
# which a server that it leaves behind may go on writing, and from there into the log as base64.
IFS= read -r offstage_line && printf '%s\n' "$offstage_line"
offstage_output=$OFFSTAGE_TURN_DIR/output
true >"$offstage_output" || exit

forward() {
  chunk=$(dd bs=49152 count=1 <&4 2>/dev/null | base64 | tr -d '\n')
  [ -n "$chunk" ] && printf '{"output":"%s"}\n' "$chunk"
}

follow() {
  quiet=0
  until [ -e "$offstage_output.done" ]; do
    if forward; then quiet=0 && continue; fi
    quiet=$((quiet + 1))
    if [ "$quiet" -lt 20 ]; then sleep 0.05; else sleep 0.4; fi
  done
  # Counted, since a child that was left behind may print for ever.
  rounds=$(($(wc -c <"$offstage_output") / 49152 + 1))
  while [ "$rounds" -gt 0 ] && forward; do rounds=$((rounds - 1)); done
}

follow 4<"$offstage_output" &
# shellcheck disable=SC2016 # The command comes on stdin, and so is in no argument list.
(exec sh -c 'eval "$(cat)"' sh >>"$offstage_output" 2>&1)
code=$?
true >"$offstage_output.done" || kill $!
wait
printf '{"exit":%s,"size":%s,"tail":"%s"}\n' "$code" $(($(wc -c <"$offstage_output"))) \
  "$(tail -c 16384 "$offstage_output" | base64 | tr -d '\n')"
exit "$code"
