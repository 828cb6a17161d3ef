# shellcheck shell=sh
# Bash reads this before each command. Gemini CLI hides the system's git settings from its shell,
# and those are the session's: who commits, and the token for the repository's host. Its other
# precautions stay, such as no hooks and no other credential helper.
if [ -n "${OFFSTAGE_GIT_CONFIG:-}" ] && [ -n "${GIT_CONFIG_NOSYSTEM:-}" ]; then
  export GIT_CONFIG_SYSTEM="$OFFSTAGE_GIT_CONFIG"
  unset GIT_CONFIG_NOSYSTEM
  if [ -n "${OFFSTAGE_GIT_HELPER:-}" ]; then
    : "${GIT_CONFIG_COUNT:=0}"
    export "GIT_CONFIG_KEY_$GIT_CONFIG_COUNT=${OFFSTAGE_GIT_HELPER%% *}" \
      "GIT_CONFIG_VALUE_$GIT_CONFIG_COUNT=${OFFSTAGE_GIT_HELPER#* }"
    export GIT_CONFIG_COUNT=$((GIT_CONFIG_COUNT + 1))
  fi
fi
# shellcheck source=/dev/null
if [ -f "${OFFSTAGE_BASH_ENV:-}" ]; then . "$OFFSTAGE_BASH_ENV"; fi
