# shellcheck shell=sh

# Gemini CLI shows the model a file that the prompt names with @, but skips one that git ignores,
# and knows an image only by its name. So the prompt names plain copies.
prepare_folder=$OFFSTAGE_AGENT_DIR/images
rm -rf "$prepare_folder" && mkdir "$prepare_folder" || exit 1
prepare_count=0
{
  cat
  while IFS= read -r prepare_path; do
    prepare_count=$((prepare_count + 1))
    case $(head -c 4 "./$prepare_path" | LC_ALL=C tr -cd '[:upper:]') in
      PNG) prepare_type=png ;;
      GIF) prepare_type=gif ;;
      RIFF) prepare_type=webp ;;
      *) prepare_type=jpg ;;
    esac
    prepare_copy=$prepare_folder/$prepare_count.$prepare_type
    cp "./$prepare_path" "$prepare_copy" || exit 1
    printf '\n\nA copy of the image %s: @"%s"' "$prepare_path" "$prepare_copy"
  done <"$OFFSTAGE_AGENT_DIR/images.txt"
} >"$OFFSTAGE_TURN_DIR/prompt" || exit 1
exec <"$OFFSTAGE_TURN_DIR/prompt"
rm -f "$OFFSTAGE_TURN_DIR/prompt"
