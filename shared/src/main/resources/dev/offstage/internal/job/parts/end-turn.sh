# shellcheck shell=sh
# Ends a turn in two write-once steps: the reason, then, after the killing, the exit record.
# Wrapper, timer, cancel and poll all run this, so any of them completes what another left.

writer=$$

# Publishes stdin as the file $1, unless that exists.
write_once() {
  cat >"$1.$writer" && ln "$1.$writer" "$1"
  rm -f "$1.$writer"
} 2>/dev/null

last_words() {
  if [ -s "$dir/stderr" ]; then
    tail -c 2000 "$dir/stderr"
  else
    tail -c 2000 "$dir/log" | LC_ALL=C sed '/^{"offstage":/d'
  fi
}

# What must not outlast a turn: secrets, half an install, and the files that launched it.
clear_up() {
  if [ -f "$dir/secret-files" ] && [ ! -e "$dir/exit" ]; then
    head -c 4096 "$dir/secret-files" | while read -r file; do rm -f "agent/$file"; done
  fi
  rm -rf "$dir/reserve" "$dir/agent" "$dir/env.sh" "$dir/clone" "$dir/given" \
    "$root/.staging.$session.$launch"* \
    "${OFFSTAGE_PROGRAMS:-$HOME/.offstage/programs}/.partial.$mark"
}

log_length() { echo $(($(wc -c 2>/dev/null <"$dir/log") + 0)); }

# Ends the turn in `dir` for reason $1, with exit code $2, unless another reason came first.
end_turn() {
  [ ! -e "$dir/exit" ] || return 0
  mark=$sandbox_mark.$session.$turn
  # The wrapper may have died between making its claim and publishing its folder.
  [ -e "$dir/claim" ] || { mkdir -p "$dir" && ln "claims/$number" "$dir/claim"; } 2>/dev/null

  # A full disk may still have a block or two, freed since the agent's writes began to fail.
  head -c 32768 /dev/zero 2>/dev/null >"$dir/probe.$writer" && disk=room || disk=full
  rm -f "$dir/probe.$writer"
  # With no exit code to note, note how far the agent had got before we signalled it.
  case $1 in timeout | stalled | lost | stopped) set -- "$1" "$(log_length)" ;; esac
  echo "$1 ${2:-0} $disk" | write_once "$dir/reason"
  ending=$(head -c 40 "$dir/reason" 2>/dev/null) || ending="$1 ${2:-0} full"

  # A turn that ends well leaves its background processes, such as a dev server.
  case $ending in
    'exit 0 '*) ;;
    *) end_processes "$mark.agent" "$dir/processes" ;;
  esac
  clear_up
  length=$(log_length)
  # In the record, that length becomes 0 if the agent wrote no more, and else grows by one.
  case $ending in
    exit* | cancel* | linger* | halt*) ;;
    *" $length "*) ending="${ending%% *} 0 ${ending##* }" ;;
    *)
      before=${ending#* } && before=${before% *}
      ending="${ending%% *} $((before < 2000000000 ? before + 1 : 1)) ${ending##* }"
      ;;
  esac
  [ -s "$dir/ended" ] || date +%s >"$dir/ended"
  {
    echo "1 $ending $length"
    last_words 2>/dev/null | base64
  } | write_once "$dir/exit"
  [ "$OFFSTAGE_JOB" = "$mark.timer" ] || end_processes "$mark.timer" "$dir/timer"
}
