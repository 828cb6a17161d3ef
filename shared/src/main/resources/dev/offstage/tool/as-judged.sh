#!/bin/sh
# Runs IN_CHECKS and then IN_COMMAND, both written by the gate. One shell runs both, so that a glob
# gives both the same files. $1 is the call's folder.
. ./variables.sh
. ./paths.sh
. ./../internal/git/guard.sh
echo $$ >"$1/pid"
readonly offstage_path="$PATH" offstage_home="$HOME" offstage_call="$1"

block() {
  printf 'Blocked: %s\n' "$1"
  exit 77
}

check_paths() {
  [ "$1" = /dev/null ] || is_inside "$1" || block "$1 is outside the working directory"
}

# The glob as written, then what it gave. A name from outside is not ours to show.
check_glob() {
  written=$1
  shift
  for match; do
    case $match in "$written") ;; -*)
      block "$written matches a name that looks like an option; start it with ./"
      ;;
    esac
    is_inside "$match" || block "$written reaches outside the working directory"
  done
}

reading_git() (
  PATH=$offstage_path
  HOME=$offstage_home
  guarded_git "$offstage_call" "$@"
)

eval "$IN_CHECKS"
set -- "$IN_COMMAND"
apply_variables
eval "$1"
