#!/bin/sh
# Carries Claude Code's hook event $1 to the checkpoint, and words the answer as Claude Code wants.
PATH=/usr/bin:/bin:$PATH
checkpoint=$OFFSTAGE_AGENT_DIR/checkpoint.sh
event=$1

answer() { printf '{"hookSpecificOutput":{"hookEventName":"%s",%s}}\n' "$event" "$1"; }

# What the checkpoint said, as a JSON string.
reason() {
  printf '%s\n' "${said:-Blocked: the checkpoint failed.}" | LC_ALL=C tr '\001-\011\013-\037' ' ' |
    LC_ALL=C sed 's/[\\"]/\\&/g' | awk '{ printf "%s%s", (NR > 1 ? "\\n" : "\""), $0 } END { printf "\"" }'
}

case $event in
  PreToolUse)
    said=$(exec sh "$checkpoint" screen 2>&1)
    case $? in
      0) ;;
      4) answer '"permissionDecision":"ask"' ;;
      *) answer '"permissionDecision":"deny","permissionDecisionReason":'"$(reason)" ;;
    esac
    ;;
  PermissionRequest)
    if said=$(exec sh "$checkpoint" ask 2>&1); then
      answer '"decision":{"behavior":"allow"}'
    else
      answer '"decision":{"behavior":"deny","message":'"$(reason)}"
    fi
    ;;
  # The calls of one reply are over, and $2 names the turn's limits on usage. Stopped this way,
  # Claude Code still reports what it spent.
  PostToolBatch)
    case $2 in
      *tokens*) sh "$checkpoint" usage "$(sh "$OFFSTAGE_AGENT_DIR/tokens.sh")" - so-far ;;
      *) cat >/dev/null ;;
    esac
    # For a model that it does not know, its own limit would count in a price that it guessed.
    case $2 in
      *usd*) ! grep -q 'claude-code:unrecognized_model' "$OFFSTAGE_TURN_DIR/stderr" || sh "$checkpoint" usage 1 0 ;;
    esac
    sh "$checkpoint" check </dev/null && exit
    echo '{"continue":false,"stopReason":"The budget is used up."}'
    # A task in the background would keep it alive, and wake the model again.
    (
      for _ in 1 2 3 4 5; do
        sleep 1
        [ -e "$OFFSTAGE_TURN_DIR/claim" ] && [ ! -e "$OFFSTAGE_TURN_DIR/reason" ] || exit 0
      done
      exec sh "$checkpoint" model
    ) </dev/null >/dev/null 2>&1 &
    ;;
esac
