#!/bin/sh
# Writes the base64 pieces IN_PIECE_0 and on to a file.
. ./files.sh
case $file in */) fail 'the path names a folder.' ;; esac
[ ! -e "$file" ] || require_file
mkdir -p "${file%/*}/" && draft=$(mktemp) || exit 1
trap 'rm -f "$draft"' EXIT
count=0
while [ "$count" -lt "$IN_PIECES" ]; do
  eval "printf %s \"\$IN_PIECE_$count\"" | base64 -d >>"$draft" || exit 1
  count=$((count + 1))
done
# Copied, not renamed, so that an existing file keeps its mode and its links.
cat "$draft" >"$file" || exit 1
