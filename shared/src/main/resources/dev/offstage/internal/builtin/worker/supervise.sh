#!/bin/sh
# Runs the worker "$@" away from the caller's terminal and process group, and again if it fails or
# is killed, as Lambda would. Its errors go to the file IN_LOG.
if [ -z "$IN_DETACHED" ]; then
  export IN_DETACHED=1
  umask 077
  set -- sh -c "$IN_SCRIPT" offstage-worker "$@"
  exec </dev/null >/dev/null 2>>"$IN_LOG"
  # The first makes the second a group leader, which forks where it would otherwise exec.
  if command -v setsid; then exec setsid setsid "$@"; fi
  # shellcheck disable=SC2016
  exec "$(command -v bash || echo sh)" -c 'set -m; nohup "$@" &' sh "$@"
fi
for pause in 0 1 1 1 2 2 5 10 20 40; do
  sleep "$pause"
  "$@" && break
done
