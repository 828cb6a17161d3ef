#!/bin/sh
# Saves how far a status call has read. It is only a cache, so a failure is of no concern.
. ./parts/basics.sh
if cd "$root/$IN_SESSION/turns/$IN_TURN"; then
  printf %s "$IN_BOOKMARK" >"summary.$$" && mv -f "summary.$$" summary
  rm -f "summary.$$"
fi 2>/dev/null
reply saved
