#!/bin/sh
# Git's source of the token, which it is told to ask only for the repository's own host, also after
# a redirect. It reads its environment, so the token is in no argument list and no file.
# shellcheck disable=SC2016
token_helper='!f() { t=${GIT_TOKEN:-$GITHUB_TOKEN}; [ -z "$t" ] || printf "username=x-access-token\npassword=%s\n" "$t"; }; f'

# git_with_token ORIGIN ARGUMENTS... The empty entry drops any helper that would store the token.
git_with_token() (
  origin=$1
  shift
  if [ -n "$GIT_TOKEN$GITHUB_TOKEN" ] && [ -n "$origin" ]; then
    set -- -c credential.helper= -c "credential.$origin.helper=$token_helper" "$@"
  fi
  GIT_TERMINAL_PROMPT=0 exec git "$@"
)
