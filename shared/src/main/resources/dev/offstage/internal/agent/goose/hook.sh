#!/bin/sh
# Goose's hook before a tool. Goose has none before a model request, so a turn whose budget is
# spent is ended here.
PATH=/usr/bin:/bin:$PATH
checkpoint=$OFFSTAGE_AGENT_DIR/checkpoint.sh
last_run=$OFFSTAGE_TURN_DIR/last-reply-with-a-call
call=$(cat)

if printf '%s\n' "$call" | LC_ALL=C grep -Eq '^[^}]*"matcher_context":"([a-z]+__)?delegate"'; then
  echo "Blocked: a sub-agent's calls could not be checked, so do this work yourself." >&2
  exit 2
fi

# The id of the model's reply that holds this call, which Goose has just logged.
reply=$(grep '^{"type":"message".*"type":"toolRequest"' "$OFFSTAGE_TURN_DIR/log" | tail -n 1 | cut -d '"' -f 10)

printf '%s\n' "$call" | sh "$checkpoint" tool
case $? in
  0) echo "$reply" >"$last_run" && exit 0 ;;
  # Calls of the same reply may be yet to run, and Goose would forget those that have.
  3) [ "$reply" = "$(cat "$last_run" 2>/dev/null)" ] || sh "$checkpoint" model ;;
esac
exit 2
