#!/bin/sh
# Installs one agent's CLI with a turn's own installer, so that a turn will find it in place.
# The plan_* variables come in the environment.
# shellcheck disable=SC2031,SC2034,SC2317
. ./../session/parts/install.sh

variables=
turn_dir=$(mktemp -d) || exit 1
trap 'rm -rf "$turn_dir"' EXIT
session_dir=$turn_dir
export OFFSTAGE_JOB="preinstall-$$.0"

report() { :; }
with_variables() { "$@"; }
give_up() {
  echo "$1"
  exit 1
}

find_or_install
