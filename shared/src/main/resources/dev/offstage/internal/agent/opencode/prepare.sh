# shellcheck shell=sh

# OpenCode works in $PWD, wherever the process is.
export PWD

# It takes a key for Google only under this name.
if [ -z "${GOOGLE_GENERATIVE_AI_API_KEY:-}" ] && [ -n "${GEMINI_API_KEY:-}${GOOGLE_API_KEY:-}" ]; then
  export GOOGLE_GENERATIVE_AI_API_KEY="${GEMINI_API_KEY:-$GOOGLE_API_KEY}"
fi
