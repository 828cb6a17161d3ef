#!/bin/sh
# Finds where a path leads, and whether that is inside the current folder. It is written out
# because not every system has a realpath, and none agree about paths that do not exist.

# Sets resolved to the physical form of $1, where the root is the empty string.
resolve() {
  rest=$1
  case $rest in /*) resolved= ;; *) resolved=${PWD%/} ;; esac
  hops=0
  while [ -n "$rest" ]; do
    step=${rest%%/*}
    case $rest in */*) rest=${rest#*/} ;; *) rest= ;; esac
    case $step in
      '' | .) continue ;;
      ..) resolved=${resolved%/*} && continue ;;
    esac
    # A link in /proc leads somewhere else for each process.
    [ "$resolved/$step" != /proc ] || return 1
    if [ -L "$resolved/$step" ]; then
      hops=$((hops + 1))
      # The dot keeps a line break at the end of the target.
      [ "$hops" -le 32 ] && target=$(readlink -n "$resolved/$step" && echo .) || return 1
      case $target in /*) resolved= ;; esac
      rest=${target%.}/$rest
    else
      resolved=$resolved/$step
      # Past the system's limit on a path, a link would pass for a missing file.
      [ "${#resolved}" -lt 700 ] || [ ! -d "$resolved" ] || return 1
    fi
  done
}

# Our state holds the sessions' keys, so it is outside even if it lies in the current folder. It is
# under HOME, and in OFFSTAGE_STATE if the back end keeps some elsewhere.
# shellcheck disable=SC3013 # Every sh has -ef, which sees through a name in another case.
is_inside() {
  resolve "$1" || return 1
  top=${PWD%/}
  case $resolved/ in "$top"/*) ;; *) return 1 ;; esac
  # The current folder may itself lie in the state folder, and hold other sandboxes.
  case ${resolved#"$top"}/ in */.offstage/sessions/* | */.offstage/calls/*) return 1 ;; esac
  above=$resolved
  while [ "${#above}" -gt "${#top}" ]; do
    if [ "$above" -ef "$HOME/.offstage" ] || [ "$above" -ef "${OFFSTAGE_STATE-}" ]; then return 1; fi
    above=${above%/*}
  done
}
