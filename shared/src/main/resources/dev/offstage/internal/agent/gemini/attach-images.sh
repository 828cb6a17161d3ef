# shellcheck shell=sh

# Gemini CLI drops an image that a prompt names with @, but not one that a custom command names. So
# the prompt becomes the argument of a command of ours. It names copies, since Gemini CLI skips what
# git ignores and knows an image only by its name. No project can guess the command, to replace it.
prepare_folder=$OFFSTAGE_AGENT_DIR/images
prepare_commands=$GEMINI_CLI_HOME/.gemini/extensions/offstage/commands
prepare_name=images-$(od -An -N8 -tx1 /dev/urandom | tr -dc 0-9a-f)
rm -rf "$prepare_folder" "$prepare_commands" && mkdir "$prepare_folder" "$prepare_commands" || exit 1
prepare_count=0
{
  echo "prompt = '''"
  while IFS= read -r prepare_path; do
    prepare_count=$((prepare_count + 1))
    case $(head -c 4 "./$prepare_path" | LC_ALL=C tr -cd '[:upper:]') in
      PNG) prepare_type=png ;;
      GIF) prepare_type=gif ;;
      RIFF) prepare_type=webp ;;
      *) prepare_type=jpg ;;
    esac
    cp "./$prepare_path" "$prepare_folder/$prepare_count.$prepare_type" || exit 1
    # The name is only a label, and must not be read as more of the command.
    printf 'The image %s: @{%s}\n' "$(printf %s "$prepare_path" | LC_ALL=C tr "{}'" ___)" \
      "$prepare_folder/$prepare_count.$prepare_type"
  done <"$OFFSTAGE_AGENT_DIR/images.txt"
  echo "'''"
} >"$prepare_commands/$prepare_name.toml" || exit 1

{ printf '/%s ' "$prepare_name" && cat; } >"$OFFSTAGE_TURN_DIR/prompt" || exit 1
exec <"$OFFSTAGE_TURN_DIR/prompt"
rm -f "$OFFSTAGE_TURN_DIR/prompt"
