# shellcheck shell=sh

# The checkpoint is a hook of our extension. The system's settings and a trusted project's can turn
# hooks off, and anyone's can allow only other extensions.
prepare_project=.gemini/settings.json
if [ "${GEMINI_CLI_TRUST_WORKSPACE:-}" = false ]; then prepare_project=/dev/null; fi
if cat "$GEMINI_CLI_HOME/.gemini/settings.json" "$prepare_project" \
  "${GEMINI_CLI_SYSTEM_SETTINGS_PATH:-/etc/gemini-cli/settings.json}" \
  '/Library/Application Support/GeminiCli/settings.json' 2>/dev/null |
  tr -d ' \t\r\n' | grep -Eq '"hooksConfig":[{][^}]*"enabled":"?false|"allowedExtensions":\["'; then
  echo '{"offstage":{"type":"failed","message":"Gemini CLI has settings that keep out the hook for permissions and budgets. Remove hooksConfig.enabled or security.allowedExtensions from them, or use another agent."}}'
  exit 1
fi
