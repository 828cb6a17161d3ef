#!/bin/sh
# The built-in agent's process in the sandbox. A worker outside adds the entries journal/1, 2 and so
# on, and rings a bell. This takes each entry once and in order, so it alone writes the log, and the
# commands that it starts belong to the turn and outlive any worker. $1 is the conversation's id,
# and the rest are images for the model.
# Commands inherit the caller's variables from here, so all of ours have a prefix.
. ./../policy/asking.sh
offstage_journal=$OFFSTAGE_TURN_DIR/journal
offstage_next=1
offstage_asked=
offstage_silence=0
# Longer than Lambda's two retries, which come after one minute and after two more.
offstage_patience=$OFFSTAGE_WORKER_PATIENCE
case $offstage_patience in '' | *[!0-9]* | ??????*) offstage_patience=240 ;; esac

# The entry is a script. A worker that takes over hands in the same one again, under the same name.
start_command() {
  [ ! -e "$2.output" ] && true >"$2.output" || return 0
  (
    HOME=${OFFSTAGE_TURN_DIR%/.offstage/sessions/*} sh "$1" >>"$2.output" 2>&1
    echo $? >"$2.code"
  ) </dev/null >/dev/null 2>&1 9>&- &
}

# The agent may change the files, and the model must be shown the same in every request.
keep_images() {
  offstage_images=0
  while [ $# -gt 1 ]; do
    shift
    offstage_images=$((offstage_images + 1))
    cat <"$1" >"$offstage_journal/image.$offstage_images" || return
  done
}

finish() {
  kill "$offstage_clock"
  # Moved first: to a late worker, half a journal would look like one that is free to take.
  mv "$offstage_journal" "$offstage_journal.closed" && rm -rf "$offstage_journal.closed"
  exit "$1"
} 2>/dev/null

# An entry's first line is "# kind worker attempt detail". Except in a command, the rest is log.
apply() {
  read -r _ offstage_kind _ _ offstage_detail
  case $offstage_kind in
    take) true >"$1.applied" ;;
    run) start_command "$1" "$offstage_journal/$offstage_detail" ;;
    ask) offstage_asked=$offstage_detail && open_request "$offstage_asked" worker && cat ;;
    log) offstage_asked= && cat ;;
    close) cat && finish "$offstage_detail" ;;
  esac
}

# Cancel and the time limit come this way.
trap '[ -z "$offstage_asked" ] || { deny_unanswered "$offstage_asked" && report_answer "$offstage_asked"; }; exit 143' TERM

printf '{"type":"ready","conversation":"%s"}\n' "$1"
mkdir "$offstage_journal" && printf '%s\n%s\n' "$PWD" "$HOME" >"$offstage_journal/place" &&
  keep_images "$@" && mkfifo "$offstage_journal/pipe" && cd / || exit 1
# The pipe loses its name, or it would hang whatever reads all of the sandbox's files.
exec 9<>"$offstage_journal/pipe"
rm "$offstage_journal/pipe"
(
  trap 'kill $!; exit' TERM
  trap 'echo beat' URG
  echo listening
  while sleep 2 & do
    until wait $!; do kill -0 $! || break; done
    echo tick
  done
) >&9 2>/dev/null &
offstage_clock=$!
read -r _ <&9 && echo "$offstage_clock" >"$offstage_journal/bell.new" &&
  mv "$offstage_journal/bell.new" "$offstage_journal/bell" || exit 1

# Waiting is a read that blocks, so it costs nothing.
while :; do
  while [ -e "$offstage_journal/$offstage_next" ]; do
    # shellcheck disable=SC2094 # It only reads the entry.
    apply "$offstage_journal/$offstage_next" <"$offstage_journal/$offstage_next" || exit 1
    offstage_next=$((offstage_next + 1))
  done
  read -r offstage_bell <&9
  if [ "$offstage_bell" != tick ]; then
    offstage_silence=0
  elif [ -z "$offstage_asked" ] || is_answered "$offstage_asked"; then
    offstage_silence=$((offstage_silence + 2))
  fi
  if [ "$offstage_silence" -gt "$offstage_patience" ]; then
    echo "No worker has shown a sign of life for $offstage_patience seconds. See the worker's log." >&2
    exit 1
  fi
done
