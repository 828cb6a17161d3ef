#!/bin/sh
# Sends IN_LIMIT lines and a few more from line IN_OFFSET, then IN_END_MARK if the file ends there.
. ./files.sh
require_file
if ! is_utf16 "$file" && is_binary "$file"; then
  fail "it is a binary file of $(($(wc -c <"$file"))) bytes."
fi
# The first head bounds the time that an endless line takes.
{
  { as_lines "$file" | tail -n "+$IN_OFFSET" && printf '\n%s\n' "$IN_END_MARK"; } | head -c 33554432 | cut -b 1-8008 |
    head -n "$((IN_LIMIT + 2))" | head -c 131072
} 2>/dev/null | send_data
