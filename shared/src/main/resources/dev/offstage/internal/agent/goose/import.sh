# shellcheck shell=sh disable=SC2154
. ./../support/images.sh

# `goose run` takes no image, and keeps the effort that a conversation began with. But Goose can
# import a conversation, and resumes the newest of a name. After two paths, "$@" is the program.
prepare_file=$OFFSTAGE_TURN_DIR/conversation.json

prepare_image() {
  printf '%s{"role":"user","created":%s,"metadata":{"userVisible":true,"agentVisible":true},' \
    "$prepare_comma" "$(date +%s)"
  printf '"content":[{"type":"image","mimeType":"%s","data":"' "$(prepare_media_type "$1")"
  prepare_comma=,
  prepare_base64 "$1" && echo '"}]}'
}

prepare_new_conversation() {
  prepare_comma=
  printf '{"id":"new","name":"%s","user_set_name":true,"working_dir":"%s",' \
    "$prepare_conversation" "$(printf %s "$PWD" | sed 's/[\\"]/\\&/g')"
  date -u '+"created_at":"%Y-%m-%dT%H:%M:%SZ","updated_at":"%Y-%m-%dT%H:%M:%SZ",'
  echo '"extension_data":{},"message_count":0,"conversation":[' && prepare_each_image && echo ']}'
}

# An export is indented, and its only list at the top is the messages.
prepare_longer_conversation() {
  prepare_comma=,
  sed '/^  \],$/,$d' "$prepare_file.old" && prepare_each_image && sed -n '/^  \],$/,$p' "$prepare_file.old" |
    if $prepare_new_effort; then sed '/^  "model_config": {$/,/^  },$/d'; else cat; fi
}

prepare_goose() (shift 2 && "$@" </dev/null)

prepare_import() {
  if $prepare_resumed; then
    prepare_goose "$@" session export --name "$prepare_conversation" --format json >"$prepare_file.old" || return
  fi
  if grep -qs '^  \],$' "$prepare_file.old"; then
    prepare_longer_conversation
  else
    prepare_new_conversation
  fi >"$prepare_file" && prepare_goose "$@" session import "$prepare_file" >/dev/null &&
    rm -f "$prepare_file" "$prepare_file.old"
}

prepare_new_effort=false
if $prepare_resumed && { $prepare_has_effort || [ -e "$OFFSTAGE_AGENT_DIR/had-effort" ]; }; then
  prepare_new_effort=true
fi
if $prepare_has_images || $prepare_new_effort; then prepare_import "$@" || exit 1; fi
if $prepare_has_effort; then true >"$OFFSTAGE_AGENT_DIR/had-effort"; else rm -f "$OFFSTAGE_AGENT_DIR/had-effort"; fi
