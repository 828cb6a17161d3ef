# shellcheck shell=sh
. ./../support/images.sh

# Stdin holds the prompt as one block of a message. This puts the images in front of it.
prepare_image() {
  printf '{"type":"image","source":{"type":"base64","media_type":"%s","data":"' "$(prepare_media_type "$1")" &&
    prepare_base64 "$1" && printf '"}},'
}
{
  printf '{"type":"user","message":{"role":"user","content":[' && prepare_each_image && cat && echo ']}}'
} >"$OFFSTAGE_TURN_DIR/message" || exit 1
exec <"$OFFSTAGE_TURN_DIR/message"
rm -f "$OFFSTAGE_TURN_DIR/message"
