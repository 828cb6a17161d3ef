#!/bin/sh
# Prints what read.sh would for a status, for each of IN_COUNT turns from the number IN_FIRST.
. ./parts/basics.sh
. ./parts/count.sh
cd "$root/$IN_SESSION" 2>/dev/null || reply absent
echo
head -c 4096 session.json state.json 2>/dev/null
count claims
section "claims $n"

number=$IN_FIRST
while [ "$number" -le "$n" ] && [ "$number" -lt $((IN_FIRST + IN_COUNT)) ]; do
  section job
  section claim
  record=$(head -c 4096 "claims/$number")
  printf %s "$record"
  turn=${record#* * }
  turn=${turn%% *}
  case $turn in '' | *[!A-Za-z0-9_-]*) reply none ;; esac
  dir=turns/$turn
  offset=0
  if [ -e "$dir/summary" ]; then
    . ./parts/saved-summary.sh
  fi
  case $offset in '' | 0* | *[!0-9]* | ???????????????????*) offset=0 ;; esac
  echo
  head -c 20000 /dev/null "$dir/about.json" "$dir/ended" "$dir/exit" 2>/dev/null
  . ./parts/window.sh
  number=$((number + 1))
done
section end
