#!/bin/sh
# An AfterModel hook, which runs for every chunk of a reply. Gemini CLI prints "success" for a reply
# that was cut short, so the last chunk's reason goes in the log. With "count", so do its tokens.
PATH=$PATH:/usr/bin:/bin
# A quote in the model's text is escaped, so these names can only be the chunk's own fields.
ending=$(tail -c 4096 | LC_ALL=C grep -o '"finishReason":"[A-Z_]*".*') || exit 0
reason=${ending#*:\"}
printf '{"type":"reply_ended","reason":"%s"}\n' "${reason%%\"*}" >>"$OFFSTAGE_TURN_DIR/log"
[ "${1:-}" = count ] || exit 0

tokens=${ending##*\"totalTokenCount\":}
/bin/sh "$OFFSTAGE_AGENT_DIR/checkpoint.sh" usage "${tokens%%[!0-9]*}" && exit 0
echo '{"offstage":{"type":"stop","reason":"error","message":"The tokens of a reply could not be counted, so the budget cannot be kept."}}' >>"$OFFSTAGE_TURN_DIR/log"
echo '{"continue":false}'
