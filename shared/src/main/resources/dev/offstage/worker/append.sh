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
# The runner removes the journal once it has read the closing entry.
is_ours "$next" || {
  [ -e journal/bell ] || reply ended
  [ -e "journal/$next" ] || reply failed
  reply superseded
}
beat
reply added
