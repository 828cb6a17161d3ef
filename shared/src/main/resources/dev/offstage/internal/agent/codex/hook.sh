#!/bin/sh
# Carries Codex's hook event $1, about a model request, to the checkpoint.
PATH=/usr/bin:/bin:$PATH
checkpoint=$OFFSTAGE_AGENT_DIR/checkpoint.sh
event=$(cat)

field() { printf '%s\n' "$event" | LC_ALL=C sed -n "s/.*$1.*/\\1/p"; }

case $1 in
  PostModelRequest)
    tokens=$(field '"token_usage":{[^}]*"total_tokens":\([0-9]*\)')
    # A request that failed has no usage to tell.
    case $tokens$event in
      [0-9]* | *'"status":"completed"'*) exec sh "$checkpoint" usage "$tokens" ;;
    esac
    ;;
  PreModelRequest)
    sh "$checkpoint" check && exit
    # Codex reports usage only when it ends by itself, so its closing line is made from its records.
    find "$CODEX_HOME/sessions" -name "*-$(field '"session_id":"\([0-9a-f-]*\)"').jsonl" \
      -exec grep -h '"type":"token_usage_record"' {} + | tail -n 1 |
      sed -n 's/.*"thread_token_usage":\({[^{}]*}\).*/{"type":"turn.completed","usage":\1}/p' \
        >>"$OFFSTAGE_TURN_DIR/log"
    exec sh "$checkpoint" model
    ;;
esac
