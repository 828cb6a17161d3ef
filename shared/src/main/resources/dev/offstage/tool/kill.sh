#!/bin/sh
# Kills the call's processes: its process group, those with its mark in their environment, and all
# their descendants. Each way finds some that the others miss, and not every system has all three.
# shellcheck disable=SC2154 # bash.sh sets call.

# Lines of "pid parent".
list_processes() {
  if [ -r /proc/self/stat ]; then
    cat /proc/[0-9]*/stat | sed 's/ (.*) . / /'
  else
    ps -A -o pid= -o ppid=
  fi
}

kill_call() {
  read -r leader <"$call/pid"
  # Again, for children that were started meanwhile.
  for _ in 1 2 3; do
    marked=$(grep -lF "OFFSTAGE_CALL=$IN_CALL" /proc/[0-9]*/environ | tr -c 0-9 ' ')
    doomed=$(list_processes | awk -v roots="$leader $marked" '
      { parent[$1] = $2 }
      END {
        for (i = split(roots, root); i > 0; i--) doomed[root[i]] = 1
        do {
          grew = 0
          for (pid in parent) if (!(pid in doomed) && (parent[pid] in doomed)) grew = doomed[pid] = 1
        } while (grew)
        for (pid in doomed) print pid
      }')
    [ -n "$doomed" ] || break
    [ -z "$leader" ] || kill -s KILL -- "-$leader" || kill -KILL "-$leader"
    # shellcheck disable=SC2086 # A list of numbers.
    kill -s KILL $doomed
    leader=
  done
} 2>/dev/null
