# shellcheck shell=sh
# Ends the turn if it is cancelled, if its wrapper has died, or if its agent only lingers.
session=$IN_SESSION

# The agent said at offset IN_FINISHED_AT that it was done, and has been silent for 30 s since.
lingers() {
  [ -n "$IN_FINISHED_AT" ] && [ "$(wc -c <"$dir/log")" -eq "$IN_FINISHED_AT" ] &&
    [ $(($(date +%s) - $(date -r "$dir/log" +%s))) -ge 30 ]
} 2>/dev/null

[ -z "$IN_CANCEL" ] || [ -n "$IN_TURN" ] || true 2>/dev/null >"$dir/cancel.$IN_CANCEL"
if ! wrapper_lives; then
  if [ -n "$OFFSTAGE_WOKEN" ] || [ "$boot" != "$booted" ]; then end_turn stopped; else end_turn lost; fi
elif [ -n "$IN_CANCEL" ]; then
  end_turn cancel
elif lingers; then
  end_turn linger
fi
