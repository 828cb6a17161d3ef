# shellcheck shell=sh

# OpenCode runs a project's plugins even when told to ignore the project, so it is not started in
# one that has any. It looks from here up to the repository's root. A \u escape could spell "plugin".
prepare_folder=$(pwd -P)
prepare_home=$(cd "$HOME" 2>/dev/null && pwd -P) || prepare_home=
while :; do
  if [ "$prepare_folder" != "$prepare_home" ] && {
    [ -e "$prepare_folder/.opencode/plugin" ] || [ -e "$prepare_folder/.opencode/plugins" ] ||
      cat "$prepare_folder"/opencode.json* "$prepare_folder"/.opencode/opencode.json* 2>/dev/null |
      grep -Eq '"plugins?"|\\u00[67]'
  }; then
    printf '%s\n' '{"offstage":{"type":"failed","message":"This project has OpenCode plugins, which OpenCode would run whatever the permissions. Remove them, set permissions to \"all\", or use another agent."}}'
    exit 1
  fi
  if [ -z "$prepare_folder" ] || [ -f "$prepare_folder/.git/HEAD" ]; then break; fi
  prepare_folder=${prepare_folder%/*}
done
