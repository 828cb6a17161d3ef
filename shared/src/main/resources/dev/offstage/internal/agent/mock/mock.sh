#!/bin/sh
# Copies stdin, which already holds one JSON line for each token, and then closes the turn.
set -e
if [ "$1" = slow ]; then
  while IFS= read -r line; do
    printf '%s\n' "$line"
    sleep 1
  done
else
  cat
fi
echo '{"done":true}'
