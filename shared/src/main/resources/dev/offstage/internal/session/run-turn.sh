#!/bin/sh
# Readies the sandbox for a turn and then becomes the agent. Its stdout is the log.
# Arguments: the turn's folder, the sandbox's working directory, the user's umask.
# File 3 holds the caller's variables, which may replace HOME and PATH; they reach only git, npm
# and the agent. plan.sh sets the plan_* variables and defines plan_exec, which logs the launch.
# shellcheck disable=SC2154,SC2030,SC2031
. ./../job/parts/identity.sh
. ./../git/environment.sh
. ./../git/baseline.sh
. ./../git/parts/clone.sh
. ./parts/install.sh
. ./parts/setup.sh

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

# Clones, sets up and records the baseline, as far as no earlier turn has. Ends in cwd.
prepare_folder() {
  [ -z "$plan_repo_url" ] || clone_repository
  cd "$cwd" || give_up "Could not enter the folder named in cwd."
  [ ! -e "$session_dir/baseline/record" ] || return 0
  (umask 077 && note_if_empty "$session_dir/baseline")
  run_setup
  record_baseline "$session_dir/baseline" || give_up "Could not record the state of cwd. The disk may be full."
}

# A cancel writes its reason and then looks for us; we show ourselves and then look for a reason.
identify $$
echo "$$/$born" >>"$turn_dir/processes"
[ ! -e "$turn_dir/reason" ] || exit 0

# shellcheck source=/dev/null
. "$turn_dir/plan.sh"
# The agent's folder may still hold the prepare.sh of an earlier turn.
[ -f "$turn_dir/agent/prepare.sh" ] || true >"$turn_dir/unprepared"
if [ -d "$turn_dir/agent" ]; then
  cp -Rf "$turn_dir/agent/." "$OFFSTAGE_AGENT_DIR" || give_up "Could not write the agent's files."
fi
umask "$3"

case $plan_cwd in /*) cwd=$plan_cwd ;; *) cwd=$2/$plan_cwd ;; esac
cd "$2" && { [ -d "$cwd" ] || mkdir -p "$cwd"; } || give_up "Could not make the folder named in cwd."
configure_git "$session_dir" "$plan_repo_origin"
# A missing key fails before a long clone, but never before the baseline of a folder that is ready.
[ -n "$plan_repo_url" ] || [ -d "$turn_dir/setup" ] || prepare_folder
with_variables has_credentials ||
  give_up "No credentials for $plan_agent: set ${plan_key_variables%% *} in env or runEnv."
prepare_folder
if [ -d "$turn_dir/given" ]; then
  # shellcheck source=given-files.sh
  . "$turn_dir/given-files.sh"
  with_given_paths check_given_files && with_given_paths write_given_files ||
    give_up "Could not write the turn's files."
  with_given_paths note_given_files "$session_dir/baseline"
fi

set --
if [ -n "$plan_command" ]; then
  find_or_install
  set -- ${interpreter:+"$interpreter"} "$program"
fi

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
[ -e "$OFFSTAGE_TURN_DIR/unprepared" ] || . "$OFFSTAGE_AGENT_DIR/prepare.sh"
PATH=$1
shift 2
true >"$OFFSTAGE_TURN_DIR/launched"
plan_exec "$@"
