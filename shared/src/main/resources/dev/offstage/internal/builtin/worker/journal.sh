# shellcheck shell=sh disable=SC2034
# Enters the turn's folder, if the turn still runs. Its journal is a row of numbered, write-once
# entries, and belongs to the worker that wrote the last of them.
. ./../../job/parts/basics.sh
. ./../../job/parts/identity.sh

require_running() {
  [ ! -e reason ] && [ ! -e exit ] && read -r _ number _ _ _ pid started booted <claim || reply ended
  identify_boot
  identify "$pid"
  [ "$born $boot" = "$started $booted" ] || reply ended
} 2>/dev/null

# Sets kind, author, attempt and detail from the first line of entry $1.
read_entry() { read -r _ kind author attempt detail <"journal/$1"; } 2>/dev/null

# A sign of life for other workers, and for the runner. The bell holds the pid that listens for it.
# Should that pid have passed to another process, SIGURG is ignored by default.
beat() { echo >journal/beat && read -r bell <journal/bell && kill -s URG "$bell"; } 2>/dev/null

# Makes entry $1 of the kind $2 from stdin. A hard link fails if another worker has the number.
add_entry() {
  draft=journal/draft.$$
  { echo "# $2 $IN_WORKER $IN_ATTEMPT $IN_DETAIL" && cat; } >"$draft" && ln "$draft" "journal/$1"
  rm -f "$draft"
} 2>/dev/null

# Replies $2 if entry $1 was made by another request, and not by some sending of this one.
require_ours() {
  read_entry "$1" || {
    # The runner removes the journal once it has read the closing entry.
    [ -e journal/bell ] || reply ended
    reply failed
  }
  [ "$attempt" = "$IN_ATTEMPT" ] || reply "$2"
}

require_last_author() { read_entry "$IN_LAST" && [ "$author" = "$IN_WORKER" ] || reply superseded; }

cd "$root/$IN_SESSION/turns/$IN_TURN" 2>/dev/null || reply ended
require_running
