# shellcheck shell=sh
# Finds and ends a job's processes. Each carries OFFSTAGE_JOB=<sandbox>.<session>.<turn>.<role>,
# which neither setsid nor nohup takes away, so no process group and no root is needed.

marker_name=OFFSTAGE_JOB
by_nul=unknown

# Prints "pid parent born marked" for each live process; marked is 1 if its marker starts with $1.
process_table() {
  if [ -r /proc/self/stat ]; then
    # cat goes on when a process exits under it; awk, given the files itself, would give up.
    {
      grep "-lF$by_nul" "$marker_name=$1" /proc/[0-9]*/environ
      cat /proc/[0-9]*/stat
    } 2>/dev/null | LC_ALL=C awk '
      /^\/.*\/environ$/ { n = split($0, path, "/"); marked[path[n - 1]] = 1; next }
      { line = line $0 }
      line ~ /\) . [0-9]+ -?[0-9]+ / {
        pid = line + 0
        sub(/.*\) /, "", line)
        split(line, field, " ")
        line = ""
        if (field[1] != "Z") print pid, field[2], field[20], marked[pid] + 0
      }'
  else
    # The marker is put together inside awk, or ps would show it there too.
    LC_ALL=C TZ=UTC0 ps axeww -o pid= -o ppid= -o stat= -o lstart= -o command= |
      LC_ALL=C awk -v name="$marker_name" -v mark="$1" '$3 !~ /^Z/ {
        print $1, $2, $5 $6 "-" $7 "-" $8, (index($0, name "=" mark) > 0)
      }'
  fi
}

# Sets `found` to "pid/born" for the marked processes, those already in `found`, and all their
# descendants. Carrying them over keeps hold of a child that has lost its parent and its marker.
find_processes() {
  # BusyBox's grep either stops at a NUL unless given -z, or has no -z and does not need it.
  [ "$by_nul" != unknown ] || by_nul=$(echo x | grep -z x >/dev/null 2>&1 && echo z)
  found=$(process_table "$1" | awk -v known=" $found " '
    { parent[$1] = $2; born[$1] = $3; if ($4 || index(known, " " $1 "/" $3 " ")) ours[$1] = 1 }
    END {
      do {
        grew = 0
        for (pid in parent) if (!(pid in ours) && (parent[pid] in ours)) ours[pid] = grew = 1
      } while (grew)
      for (pid in ours) printf "%s/%s ", pid, born[pid]
    }')
  [ -n "$found" ]
}

signal_found() {
  for process in $found; do kill "-$1" "${process%/*}" 2>/dev/null; done
}

# Ends the processes marked $1, and those noted in the file $2: SIGTERM, up to 5 s of grace, SIGKILL.
# It notes there what it finds, for whoever else is ending them at the same time or takes over.
end_processes() {
  found=$(head -c 30000 "${2:-/dev/null}" 2>/dev/null | tr -c '[:alnum:]/:-' ' ')
  # One look can miss a process that is just then forking or starting a program.
  find_processes "$1" || find_processes "$1" || return 0
  echo "$found" 2>/dev/null >>"${2:-/dev/null}"
  signal_found TERM
  signal_found CONT
  grace_ends=$(($(date +%s) + 5))
  while find_processes "$1" || find_processes "$1"; do
    now=$(date +%s)
    [ "$now" -lt "$grace_ends" ] || signal_found KILL
    # What belongs to root, or is stuck in the kernel, cannot be ended.
    [ "$now" -lt $((grace_ends + 3)) ] || return 0
    sleep 0.05
  done
}
