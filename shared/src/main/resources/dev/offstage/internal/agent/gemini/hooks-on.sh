# shellcheck shell=sh

# The checkpoint is a hook, and the system's settings and a trusted project's outrank ours.
prepare_project=.gemini/settings.json
if [ "${GEMINI_CLI_TRUST_WORKSPACE:-}" = false ]; then prepare_project=/dev/null; fi
if cat "$prepare_project" "${GEMINI_CLI_SYSTEM_SETTINGS_PATH:-/etc/gemini-cli/settings.json}" \
  '/Library/Application Support/GeminiCli/settings.json' 2>/dev/null |
  tr -d ' \t\r\n' | grep -q '"hooksConfig":{[^}]*"enabled":"\{0,1\}false'; then
  echo '{"offstage":{"type":"failed","message":"The settings of this project or system turn Gemini CLI'"'"'s hooks off, so permissions and budgets cannot be enforced. Remove hooksConfig.enabled from them, or use another agent."}}'
  exit 1
fi
