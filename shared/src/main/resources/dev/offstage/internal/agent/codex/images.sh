# shellcheck shell=sh

# --image cuts its value at each comma, so each image is given by a link with a plain name.
prepare_image() {
  prepare_count=$((prepare_count + 1))
  ln -sf "$PWD/$1" "$OFFSTAGE_AGENT_DIR/image-$prepare_count"
}
prepare_count=0
prepare_each_image || exit 1
