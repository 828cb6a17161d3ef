#!/bin/sh
# Makes the session if IN_CREATE is set, then starts the wrapper of turn number IN_NUMBER, if there
# is one. Prints the claim on that number, whoever made it. Any number of copies may run at once.
. ./parts/basics.sh
. ./../git/baseline.sh

workdir=$PWD
user_umask=$(umask)
session=$IN_SESSION
# Each attempt, even a resent one, has a folder of its own.
stage=$root/.staging.$session.$IN_LAUNCH.$$
upload=$root/.staging.$session.$IN_LAUNCH.upload
trap 'rm -rf "$stage" "$upload"' EXIT

# The files come as one bundle, uploaded or in IN_PIECE_0 and on; IN_FILES has "size path" for each.
unpack() {
  bundle=$upload
  if [ "$IN_PIECES" -gt 0 ]; then
    bundle=$stage/bundle
    piece=0
    while [ "$piece" -lt "$IN_PIECES" ]; do
      eval "printf %s \"\$IN_PIECE_$piece\""
      piece=$((piece + 1))
    done | base64 -d >"$bundle" || return
  fi
  [ -f "$bundle" ] || return
  from=1
  # shellcheck disable=SC2086
  set -- $IN_FILES
  while [ $# -gt 0 ]; do
    [ -d "$stage/${2%/*}" ] || mkdir -p "$stage/${2%/*}" || return
    if [ "$1" -eq 0 ]; then
      true >"$stage/$2"
    else
      tail -c "+$from" "$bundle" 2>/dev/null | head -c "$1" >"$stage/$2"
    fi || return
    from=$((from + $1))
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
  [ -z "$IN_BASELINE" ] || (cd "$cwd" && record_baseline "$root/$session/baseline")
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
mkdir -p "$stage" && unpack || reply failed
if [ ! -d "$root/$session" ]; then
  [ -n "$IN_CREATE" ] || reply absent
  create_session || reply failed
fi
cd "$root/$session" || reply absent
section session.json
head -c 4096 session.json 2>/dev/null
grep -qF "\"$IN_FINGERPRINT\"" session.json 2>/dev/null && [ -n "$IN_TURN" ] || reply none

number=$IN_NUMBER
set -- "$stage/turn/wrapper.sh" claim "$session" "$IN_TURN" "$number" "$IN_LAUNCH" "$IN_TIMEOUT" \
  "$IN_PROMPT_HASH" "$stage" "$workdir" "$user_umask"
# The agent must not inherit this script, or the secrets in the bundle.
# shellcheck disable=SC2086
unset $IN_NAMES OFFSTAGE_WOKEN
# The wrapper closes this pipe once the claim is settled, which releases the reply.
errors=$(detach sh "$@" 2>&1 </dev/null)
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
