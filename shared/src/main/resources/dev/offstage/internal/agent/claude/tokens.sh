#!/bin/sh
# Prints the tokens that this turn has used so far. Stdin is a hook's event.
# The log has the main agent's figures. A sub-agent's output is told only in its own transcript,
# which may also hold earlier turns.
export LC_ALL=C
claim=$OFFSTAGE_TURN_DIR/claim
event=$(cat)
header=$(printf '%s\n' "$event" | cut -c 1-8192 | sed 's/"hook_event_name".*//')
transcript=$(printf '%s\n' "$header" | sed -n 's/^[^}]*"transcript_path":"\([^"]*\)\.jsonl".*/\1/p')

# A transcript is written a little late. It is up to date once it has the last call's result.
await_transcript() {
  call=$(printf '%s\n' "$event" | grep -o '"tool_use_id":"[^"]*"' | tail -n 1)
  tries=60
  until grep -rqsF "$call" "$transcript/subagents" || [ $((tries -= 1)) = 0 ]; do sleep 0.05; done
}

case $header in *'"agent_id":'*) await_transcript ;; esac
{
  grep -E '^\{"type":"(assistant"|stream_event","event":\{"type":"message_(start|delta)")' "$OFFSTAGE_TURN_DIR/log"
  find "$transcript/subagents" -name '*.jsonl' -newer "$claim" \
    -exec grep -h '"role":"assistant"' {} + 2>/dev/null
} | awk -v since="$(date -u -r "$claim" +%Y-%m-%dT%H:%M:%S)" '
  function text(line, name) {
    if (!match(line, "\"" name "\":\"[^\"]*")) return ""
    return substr(line, RSTART + length(name) + 4, RLENGTH - length(name) - 4)
  }
  BEGIN { split("input output cache_read_input cache_creation_input", kinds, " ") }
  {
    time = text($0, "timestamp")
    if ((time != "" && time < since) || !match($0, /"usage":[{]/)) next
    usage = substr($0, RSTART)
    id = text($0, "api_message_id")
    if (id == "") id = text($0, "id")
    # One reply is on several lines, and its figures only grow.
    for (kind in kinds) {
      if (!match(usage, "\"" kinds[kind] "_tokens\":[0-9]+")) continue
      count = substr(usage, RSTART, RLENGTH)
      sub(/.*:/, "", count)
      if (count + 0 > most[id, kind]) most[id, kind] = count + 0
    }
  }
  END {
    for (each in most) total += most[each]
    if (total) printf "%.0f\n", total
  }'
