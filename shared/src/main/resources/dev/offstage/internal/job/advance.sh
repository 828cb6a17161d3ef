#!/bin/sh
# Moves the shared cursor on from generation IN_GENERATION, unless another poll has. The move is a
# hard link to the next number. The file keeps its first name, made for this attempt, so a resent
# request still finds that it won, however many moves have followed.
. ./parts/basics.sh
cd "$root/$IN_SESSION/turns/$IN_TURN" 2>/dev/null || reply lost
[ -d cursors ] || mkdir -p cursors
cd cursors || reply failed

ours=by-$IN_ATTEMPT
next=$((IN_GENERATION + 1))
if [ ! -e "$ours" ]; then
  printf %s "$IN_BOOKMARK" >"$ours.$$" && ln "$ours.$$" "$ours" 2>/dev/null
  rm -f "$ours.$$"
fi
ln "$ours" "$next" 2>/dev/null
# shellcheck disable=SC3013
if [ "$ours" -ef "$next" ]; then
  # An emptied file takes no disk block, and a long turn makes many.
  [ "$IN_GENERATION" -eq 0 ] || : >"$IN_GENERATION"
  reply won
fi
rm -f "$ours"
[ -e "$next" ] || reply failed
reply lost
