#!/bin/sh
# Adds IN_PIECE (base64) at IN_OFFSET to a draft of IN_PATH; the last piece publishes the draft.
set -e
case $IN_PATH in /*) file=$IN_PATH ;; *) file=./$IN_PATH ;; esac
draft=${file%/*}/.offstage-$IN_ATTEMPT
mkdir -p "${file%/*}/"
: >>"$draft"
# A piece that is sent twice must not be added twice.
if [ "$(wc -c <"$draft")" -eq "$IN_OFFSET" ]; then
  printf %s "$IN_PIECE" | base64 -d >>"$draft"
fi
if [ -n "$IN_LAST" ]; then
  trap 'rm -f "$draft"' EXIT
  # Copied, not renamed, so that an existing file keeps its mode and its links.
  cat "$draft" >"$file"
fi
