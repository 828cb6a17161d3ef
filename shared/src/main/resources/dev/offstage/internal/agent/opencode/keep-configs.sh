# shellcheck shell=sh

# OpenCode writes a $schema line into each project config that has none, from here up to the
# repository's root. Our plugin puts these copies back before the agent can see that.
prepare_folder=$(pwd -P)
prepare_count=0
while :; do
  for prepare_path in "$prepare_folder"/opencode.json "$prepare_folder"/opencode.jsonc \
    "$prepare_folder"/.opencode/opencode.json "$prepare_folder"/.opencode/opencode.jsonc; do
    if [ -f "$prepare_path" ] && [ -w "$prepare_path" ]; then
      prepare_count=$((prepare_count + 1))
      prepare_copy=$OFFSTAGE_TURN_DIR/configs/$prepare_count
      mkdir -p "${prepare_copy%/*}" && printf %s "$prepare_path" >"$prepare_copy.path" &&
        cat "$prepare_path" >"$prepare_copy" || exit 1
    fi
  done
  if [ -z "$prepare_folder" ] || [ -e "$prepare_folder/.git" ]; then break; fi
  prepare_folder=${prepare_folder%/*}
done
