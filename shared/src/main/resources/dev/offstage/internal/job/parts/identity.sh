# shellcheck shell=sh
# Pids are reused, so a process is known by its pid and its start time together.

# Sets `born` to the start time of process $1, or to nothing if it is dead or a zombie.
identify() {
  born=
  if [ -r /proc/self/stat ]; then
    read -r stat 2>/dev/null <"/proc/$1/stat" || return 0
    # The program's name, in parentheses, may itself hold spaces and parentheses. ${stat##*) }
    # would do the same, in time that grows with the square of the line.
    while case $stat in *') '*) ;; *) false ;; esac; do stat=${stat#*) }; done
    # shellcheck disable=SC2086
    set -- $stat
    [ "$1" = Z ] || born=${20}
  else
    # shellcheck disable=SC2046
    set -- $(LC_ALL=C TZ=UTC0 ps -o stat= -o lstart= -p "$1" 2>/dev/null)
    case $1 in '' | Z*) ;; *) born=$3$4-$5-$6 ;; esac
  fi
}

# Sets `boot` to something that changes when the machine or the container starts again.
identify_boot() {
  read -r boot 2>/dev/null </proc/sys/kernel/random/boot_id
  identify 1
  boot=${boot%%-*}-$born
}
