# shellcheck shell=sh
# Prints the log, or both ends of a long one: a CLI names its conversation first and counts last.

# The exit record begins "1 reason code room length". If that length is short, wc need not run.
length=${exit_record#*<==?1 * * * }
length=${length%%[!0-9]*}
[ "${length:-$IN_BYTES}" -lt "$IN_BYTES" ] 2>/dev/null || length=$(wc -c 2>/dev/null <"$dir/log")
if [ "${length:-0}" -le "$IN_BYTES" ]; then
  section "log 0"
  head -c "$IN_BYTES" "$dir/log" 2>/dev/null | base64
else
  section excerpt
  {
    head -c $((IN_BYTES / 2)) "$dir/log"
    echo
    tail -c $((IN_BYTES / 2)) "$dir/log"
  } | base64
fi
