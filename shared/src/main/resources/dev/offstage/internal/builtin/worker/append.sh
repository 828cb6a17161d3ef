#!/bin/sh
# Adds the entry after IN_LAST. Its text is uploaded as IN_UPLOAD, or is in IN_TEXT.
trap '[ -z "$IN_UPLOAD" ] || rm -f "$IN_UPLOAD"' EXIT
. ./journal.sh
require_last_author
next=$((IN_LAST + 1))
if [ -n "$IN_UPLOAD" ]; then
  add_entry "$next" "$IN_KIND" 2>/dev/null <"$IN_UPLOAD"
else
  printf %s "$IN_TEXT" | base64 -d | add_entry "$next" "$IN_KIND"
fi
require_ours "$next" superseded
beat
reply added
