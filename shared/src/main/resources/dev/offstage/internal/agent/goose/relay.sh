# shellcheck shell=sh

# Goose tells only its own log file that it waits to retry, which can be for an hour. This copies
# those lines to the turn's log for as long as Goose lives.
if [ -n "${GOOSE_PATH_ROOT:-}" ]; then
  prepare_logs=$GOOSE_PATH_ROOT/state/logs
else
  # Apart from the logs of other sessions.
  export XDG_STATE_HOME="$OFFSTAGE_AGENT_DIR/state"
  prepare_logs=$XDG_STATE_HOME/goose/logs
fi

prepare_relay() {
  for prepare_newest in "$prepare_logs"/cli/*/*.log; do :; done
  [ -f "$prepare_newest" ] || return 0
  [ "$prepare_newest" = "${prepare_open:-}" ] || exec 4<"$prepare_newest"
  prepare_open=$prepare_newest
  while IFS= read -r prepare_line <&4; do
    prepare_line=${prepare_line#*'"fields":{"message":"'}
    # The words are still escaped as JSON.
    case $prepare_line in 'Request failed, retrying'*)
      printf '{"offstage":{"type":"notice","retry":true,"message":"%s"}}\n' "${prepare_line%%'"},"target":'*}"
      ;;
    esac
  done
}

(
  # What is there by now is an earlier turn's.
  prepare_relay >/dev/null
  while sleep 1 && kill -0 $$; do prepare_relay; done &
) </dev/null 2>/dev/null
