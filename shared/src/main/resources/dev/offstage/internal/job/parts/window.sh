# shellcheck shell=sh
# Prints IN_BYTES of the log from `offset`, behind the byte before them, which proves that the log
# is still that long. As base64, or offsets would drift on bytes that are not UTF-8.
section "log $offset"
from=$((offset - (offset > 0))) bytes=$((IN_BYTES + (offset > 0)))
if [ -e "$dir/dd-counts-bytes" ]; then
  dd if="$dir/log" iflag=skip_bytes,count_bytes bs=64k skip="$from" count="$bytes" 2>/dev/null | base64
else
  tail -c "+$((from + 1))" "$dir/log" 2>/dev/null | head -c "$bytes" | base64
fi
