#!/bin/sh
# configure_git SESSION_FOLDER [ORIGIN] makes git work with nobody at a terminal. Our settings stand
# in for the system's, so those of the system, the user and the repository all win over them.
# GitEnvironment.java has the same variables.
. ./token.sh

configure_git() {
  [ -e "$1/gitconfig" ] || write_git_config "$1/gitconfig" "${2-}" 2>/dev/null
  export GIT_CONFIG_SYSTEM="$1/gitconfig" GIT_EDITOR=true GIT_PAGER=cat GIT_TERMINAL_PROMPT=0
}

write_git_config() (
  cd / || exit
  # A local sandbox has a HOME of its own, but its commits are the user's.
  # shellcheck disable=SC2030
  HOME=${OFFSTAGE_USER_HOME:-$HOME}
  name=$(git config user.name)
  email=$(git config user.email)
  system=$(git config --system --list --show-origin | sed -n '1s/^file:\([^[:cntrl:]]*\).*/\1/p')
  git config -f "$1.$$" user.name "${name:-Offstage}" &&
    git config -f "$1.$$" user.email "${email:-agent@offstage.invalid}" &&
    { [ -z "$2" ] || git config -f "$1.$$" "credential.$2.helper" "$token_helper"; } &&
    { [ -z "$system" ] || git config -f "$1.$$" include.path "$system"; } &&
    mv "$1.$$" "$1"
)
