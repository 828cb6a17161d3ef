#!/bin/sh
# Makes the session if IN_CREATE is set, then starts the wrapper of turn number IN_NUMBER, if there
# is one. Prints the claim on that number, whoever made it. Any number of copies may run at once.
. ./parts/basics.sh
. ./parts/mark.sh
. ./parts/first-baseline.sh

workdir=$PWD
user_umask=$(umask)
session=$IN_SESSION
# Each attempt, even a resent one, has a folder of its own.
stage=$root/.staging.$session.$IN_LAUNCH.$$
upload=$root/.staging.$session.$IN_LAUNCH.upload
trap 'rm -rf "$stage" "$upload"' EXIT

# IN_FILES has "source path" for each piece of a file. The source is the name of a variable, which
# holds text or base64, or else the piece's size in the upload.
unpack() {
  # shellcheck disable=SC2086
  set -- $IN_FILES
  from=1
  while [ $# -gt 0 ]; do
    case $1 in
      IN_TEXT_*) eval "printf %s \"\$$1\"" ;;
      IN_PIECE_*) eval "printf %s \"\$$1\"" | base64 -d ;;
      *) [ -f "$upload" ] && tail -c "+$from" "$upload" 2>/dev/null | head -c "$1" && from=$((from + $1)) ;;
    esac >>"$stage/$2" || return
    shift 2
  done
}

# The session appears whole or not at all: renaming a folder fails if its name is taken.
create_session() {
  case $IN_CWD in /*) cwd=$IN_CWD ;; *) cwd=$workdir/$IN_CWD ;; esac
  (umask "$user_umask" && mkdir -p "$cwd") || reply bad-cwd
  mkdir "$stage/session/claims" "$stage/session/turns" "$stage/session/agent" "$stage/new" &&
    mv "$stage/session" "$stage/new/$session" || return
  mv "$stage/new/$session" "$root/" 2>/dev/null || [ -d "$root/$session" ] || return
  [ -z "$IN_BASELINE" ] || (cd "$cwd" && record_first_baseline "$root/$session")
}

# Not with `&`, which would make the agent and its tools ignore SIGINT and SIGQUIT for good.
detach() {
  if command -v setsid >/dev/null; then
    # The first makes the second a group leader, which forks where it would otherwise exec.
    setsid setsid "$@"
  else
    # shellcheck disable=SC2016
    "$(command -v bash || echo sh)" -c 'set -m; "$@" &' sh "$@"
  fi
}

umask 077
section errors
set --
for folder in $IN_FOLDERS; do set -- "$@" "$stage/$folder"; done
mkdir -p "$@" && unpack || reply failed
# An upload whose sender died before this request is in nobody's care.
for stray in "$root/.staging.$session."*.upload; do
  [ ! -e "$stray" ] || find "$stray" -mmin +5 -exec rm -f {} + 2>/dev/null
done
if [ ! -d "$root/$session" ]; then
  [ -n "$IN_CREATE" ] || reply absent
  create_session || reply failed
fi
cd "$root/$session" || reply absent
section session.json
settings=$(head -c 4096 session.json 2>/dev/null)
printf %s "$settings"
case $settings in *"\"$IN_FINGERPRINT\""*) [ -n "$IN_TURN" ] ;; *) false ;; esac || reply none

draft=$stage/turn/$IN_TURN
if [ -n "$IN_SCRIPTS_OF" ]; then
  section errors
  from=turns/$IN_SCRIPTS_OF
  cp "$from/poll.sh" "$from/run.sh" "$from/wait.sh" "$from/wrapper.sh" "$draft/" || reply failed
fi

number=$IN_NUMBER
if [ -e "$draft/check.sh" ] && [ ! -e "claims/$number" ]; then
  section errors
  (cd "$workdir" && sh "$draft/check.sh") || reply refused
fi
set -- "$draft/wrapper.sh" "$session" "$IN_TURN" "$number" "$IN_LAUNCH" "$IN_LIMITS" \
  "$IN_PROMPT_HASH" "$workdir" "$user_umask"
marker=$sandbox_mark.$session.$IN_TURN.wrapper
# The agent must not inherit this script, or the secrets in the bundle.
# shellcheck disable=SC2086
unset $IN_NAMES OFFSTAGE_WOKEN
# The wrapper closes this pipe once the claim is settled, which releases the reply.
errors=$(export OFFSTAGE_JOB="$marker" && detach sh "$@" 2>&1 </dev/null)
section errors
printf %s "$errors"
section root
printf %s "$root"
if [ ! -e "claims/$number" ]; then
  # A wrapper that died without a word was killed, and the request is worth sending again.
  [ -n "$errors" ] || exit 1
  reply failed
fi
section claim
head -c 4096 "claims/$number"
section end
