# shellcheck shell=sh

# Links each entry of the user's folder $1 into our folder $2, unless we have one of that name.
# The CLI then sees their settings and ours, and nothing of ours is written among theirs.
# prepare_is_state names the entries that the CLI should keep afresh in our folder.
prepare_mirror() {
  mkdir -p "$2" || exit 1
  for prepare_path in "$1"/* "$1"/.env; do
    prepare_name=${prepare_path##*/}
    if [ -e "$prepare_path" ] && [ ! -e "$2/$prepare_name" ] && ! prepare_is_state "$prepare_name"; then
      ln -sf "$prepare_path" "$2/$prepare_name" || exit 1
    fi
  done
}
