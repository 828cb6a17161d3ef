# shellcheck shell=sh disable=SC2154
# A turn's budget. Hooks run side by side, so whatever must happen once is a mkdir.

# Logs, once, that the budget is spent. That line decides how the turn is said to have ended.
stop() {
  mkdir "$state/stopped" 2>/dev/null || return 0
  printf '{"offstage":{"type":"stop","reason":"budget","message":"%s"}}\n' "$1" >>"$log"
}

halt() {
  sh "$OFFSTAGE_TURN_DIR/wrapper.sh" halt </dev/null >/dev/null 2>&1
  exit 3
}

# Prints why no more may be spent, if that is so. A figure that is missing is never guessed.
usage_verdict() {
  [ -s "$state/usage" ] || return 0
  awk -v max_tokens="$max_tokens" -v max_usd="$max_usd" '
    { key = $3 == "" ? NR : $3; tokens[key] = $1; usd[key] = $2 }
    END {
      for (key in tokens) {
        if (tokens[key] !~ /^[0-9]+$/) untold = 1
        if (tokens[key] + 0 > 0 && usd[key] != "-" && usd[key] + 0 <= 0) unpriced = 1
        all_tokens += tokens[key]
        all_usd += usd[key]
      }
      if (untold) print "untold"
      else if (max_usd != "" && unpriced) print "unpriced"
      else if (max_usd != "" && all_usd >= max_usd + 0) print "usd"
      else if (max_tokens != "" && all_tokens >= max_tokens + 0) print "tokens"
    }' "$state/usage" || echo untold
}

is_spent() {
  [ ! -e "$state/stopped" ] || return 0
  case $(usage_verdict) in
    '') return 1 ;;
    tokens) stop "The turn used up its budget of $max_tokens tokens." ;;
    usd) stop "The turn used up its budget of $max_usd USD." ;;
    unpriced) stop "The agent has no price for this model, so budget.usd cannot be kept." ;;
    *) stop "The model did not report its usage, so the budget cannot be kept." ;;
  esac
}

# The turn is not ended here, since calls that were let through may be running, or yet to begin.
# Only a CLI that goes on calling tools and never comes to `model` is halted.
refuse_as_spent() {
  echo >>"$state/refusals"
  [ $(($(wc -l <"$state/refusals"))) -lt 50 ] || halt
  refuse "Not run: this turn's budget is used up. Call no more tools." 3
}

refuse_as_one_too_many() {
  stop "The turn used up its budget of $max_calls tool calls."
  refuse_as_spent
}

# Nobody is asked about a call that could not run anyway.
require_budget() {
  ! is_spent || refuse_as_spent
  if [ "$max_calls" = 0 ] || [ -e "$state/call.$max_calls" ]; then refuse_as_one_too_many; fi
}

count_call() {
  [ -n "$max_calls" ] || return 0
  number=1
  while [ "$number" -le "$max_calls" ]; do
    if [ ! -e "$state/call.$number" ]; then
      mkdir "$state/call.$number" 2>/dev/null && return
      [ -e "$state/call.$number" ] || refuse "Blocked: this call could not be counted."
    fi
    number=$((number + 1))
  done
  refuse_as_one_too_many
}
