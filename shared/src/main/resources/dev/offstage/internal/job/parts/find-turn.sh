# shellcheck shell=sh
# Enters the session, prints its records, and reads the claim of IN_TURN or of the latest turn.
cd "$root/$IN_SESSION" 2>/dev/null || reply absent

count claims
# With no IN_TURN this path is missing, or else the folder of a turn that is named "claim".
claim=turns/$IN_TURN/claim
[ -f "$claim" ] || claim=claims/$n
records=$(head -c 65536 session.json state.json "$claim" 2>/dev/null)
printf '\n%s' "$records"
# Counted again, since state.json may already name a turn that began meanwhile.
count claims "$n"
section "claims $n"

# The shell reads a byte at a time, so it is given only a file that looked short and sound.
case $records in *"$claim <=="?"1 "*[[:cntrl:]]"{"*) [ ${#records} -lt 65536 ] ;; *) false ;; esac || reply none
read -r _ number turn _ launch pid started booted <"$claim"
case $turn in '' | *[!A-Za-z0-9_-]*) reply none ;; esac
[ "$turn" = "${IN_TURN:-$turn}" ] || [ -n "$IN_OR_LATEST" ] || reply none
dir=turns/$turn

wrapper_lives() {
  identify_boot
  identify "$pid"
  [ -n "$born" ] && [ "$born $boot" = "$started $booted" ]
}
