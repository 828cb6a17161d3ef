#!/bin/sh
# The guarded git as a program named `git`, for a folder that stands before the real one's on PATH.
. ./guard.sh

rest=$PATH:
others=
while [ -n "$rest" ]; do
  # shellcheck disable=SC3013 # Every sh has -ef.
  [ "${rest%%:*}/git" -ef "$0" ] || others=$others${others:+:}${rest%%:*}
  rest=${rest#*:}
done
PATH=$others
guarded_git "${OFFSTAGE_TURN_DIR:-${TMPDIR:-/tmp}}" "$@"
