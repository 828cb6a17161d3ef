# shellcheck shell=sh
# Prints IN_BYTES of the log from `offset`, behind the byte before them, which proves that the log
# is still that long. As base64, or offsets would drift on bytes that are not UTF-8.
section "log $offset"
tail -c "+$((offset + (offset == 0)))" "$dir/log" 2>/dev/null |
  head -c $((IN_BYTES + (offset > 0))) | base64
