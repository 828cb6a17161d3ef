#!/bin/sh
# For a CLI that hides the system's git config from its shell, and with it ours: says the same
# again as git's own options would. Those outrank all config, so an identity that git has is left.
restate_options=$(
  git config -f "${GIT_CONFIG_SYSTEM:-/dev/null}" --get-regexp '^(user|credential)\.' 2>/dev/null |
    while read -r key value; do
      case $key in user.*) GIT_CONFIG_NOSYSTEM=1 git config "$key" >/dev/null && continue ;; esac
      printf "'%s' " "$(printf '%s=%s\n' "$key" "$value" | sed "s/'/'\\\\''/g")"
    done
)
[ -z "$restate_options" ] || export GIT_CONFIG_PARAMETERS="$restate_options${GIT_CONFIG_PARAMETERS-}"
