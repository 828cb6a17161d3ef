#!/bin/sh
# Readies the sandbox for a turn and then becomes the agent. Its stdout is the log.
# Arguments: the turn's folder, the sandbox's working directory, the user's umask.
# File 3 holds the caller's variables, which may replace HOME and PATH; they reach only git, npm
# and the agent. plan.sh sets the plan_* variables and defines plan_exec.
# shellcheck disable=SC2154,SC2030,SC2031
. ./../job/parts/identity.sh
. ./../git/baseline.sh
. ./../git/parts/clone.sh
. ./parts/install.sh

turn_dir=$1
session_dir=${turn_dir%/turns/*}
export OFFSTAGE_TURN_DIR="$turn_dir" OFFSTAGE_AGENT_DIR="$session_dir/agent"
variables=$(cat <&3)
exec 3<&-

# Messages are our own words, with nothing in them that JSON would need to escape.
report() { printf '{"offstage":{"type":"%s","message":"%s"}}\n' "$1" "$2"; }

# Ends the turn with these words, followed by whatever is on stderr.
give_up() {
  report failed "$1"
  exit 1
}

# Runs a helper program with the caller's variables, and with the sandbox's PATH behind theirs.
with_variables() (
  set -- "$PATH" "$@"
  eval "$variables"
  PATH=$PATH:$1
  shift
  "$@"
)

# shellcheck disable=SC2317
has_credentials() {
  for name in $plan_key_variables; do
    eval "[ -z \"\$$name\" ]" || return 0
  done
  for file in $plan_key_files; do
    # Pi leaves an empty object behind after any run.
    case $(head -c 3 "$HOME/$file" 2>/dev/null) in '' | '{}') ;; *) return 0 ;; esac
  done
  [ -z "$plan_key_variables" ]
}

# A cancel writes its reason and then looks for us; we show ourselves and then look for a reason.
identify $$
echo "$$/$born" >>"$turn_dir/processes"
[ ! -e "$turn_dir/reason" ] || exit 0

# shellcheck source=/dev/null
. "$turn_dir/plan.sh"
if [ -d "$turn_dir/agent" ]; then
  cp -Rf "$turn_dir/agent/." "$OFFSTAGE_AGENT_DIR" && rm -rf "$turn_dir/agent" ||
    give_up "Could not write the agent's files."
fi
umask "$3"

with_variables has_credentials ||
  give_up "No credentials for $plan_agent: set ${plan_key_variables%% *} in env or runEnv."

case $plan_cwd in /*) cwd=$plan_cwd ;; *) cwd=$2/$plan_cwd ;; esac
cd "$2" && mkdir -p "$cwd" || give_up "Could not make the folder named in cwd."
[ -z "$plan_repo_url" ] || [ -e "$session_dir/cloned" ] || clone_repository
cd "$cwd" || give_up "Could not enter the folder named in cwd."
record_baseline "$session_dir/baseline"

set --
if [ -n "$plan_command" ]; then
  find_or_install
  set -- ${interpreter:+"$interpreter"} "$program"
fi

printf '%s\n' "$plan_launched"
exec <"$turn_dir/stdin"
export PWD
unset OLDPWD OFFSTAGE_PROGRAMS
# prepare.sh needs the sandbox's tools, and the agent gets the caller's PATH as it was given. Both
# are kept as parameters, which no variable of the caller's can replace.
set -- "$PATH" "$@"
eval "$variables"
set -- "$PATH" "$@"
PATH=$1:$2
# shellcheck source=/dev/null
[ ! -f "$OFFSTAGE_AGENT_DIR/prepare.sh" ] || . "$OFFSTAGE_AGENT_DIR/prepare.sh"
PATH=$1
shift 2
plan_exec "$@"
