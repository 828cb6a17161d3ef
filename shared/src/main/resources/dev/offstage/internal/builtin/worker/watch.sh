#!/bin/sh
# Shows a sign of life. With IN_COMMAND, then waits a moment for that command to end or to print
# past IN_OFFSET, and prints what is new.
. ./journal.sh
require_last_author
[ ! -e "journal/$((IN_LAST + 1))" ] || reply superseded
beat
[ -n "$IN_COMMAND" ] || reply watched

output=journal/$IN_COMMAND.output
code=journal/$IN_COMMAND.code
for pause in 0.01 0.01 0.02 0.02 0.04 0.1 0.1 0.1 0.1 0.1 0.1 0.1 0.1 0.1 0.1 0.1 0.1 0.1; do
  [ ! -s "$code" ] || break
  sleep "$pause"
  [ ! -e "$output" ] || [ "$(wc -c <"$output")" -le "$IN_OFFSET" ] || break
done
# Before the output, so that whoever has the code has been offered all of the output.
if [ -s "$code" ]; then
  section code
  head -c 3 "$code"
fi
section output
tail -c "+$((IN_OFFSET + 1))" "$output" 2>/dev/null | head -c "$IN_BYTES" | base64
reply watched
