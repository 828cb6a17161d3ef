# shellcheck shell=sh

# OpenCode works in $PWD, wherever the process is.
export PWD

# It takes a key for Google only under this name.
if [ -z "${GOOGLE_GENERATIVE_AI_API_KEY:-}" ] && [ -n "${GEMINI_API_KEY:-}${GOOGLE_API_KEY:-}" ]; then
  export GOOGLE_GENERATIVE_AI_API_KEY="${GEMINI_API_KEY:-$GOOGLE_API_KEY}"
fi

# Before it loads a plugin it waits for an npm install: for minutes, if no registry answers. Our
# plugin takes these variables away again, so that the agent's own npm does not get them.
if [ -z "${npm_config_fetch_retries:-}${npm_config_fetch_timeout:-}" ]; then
  export npm_config_fetch_retries=0 npm_config_fetch_timeout=15000
  export OFFSTAGE_UNSET='npm_config_fetch_retries npm_config_fetch_timeout OFFSTAGE_UNSET'
fi
