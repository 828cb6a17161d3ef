# shellcheck shell=sh
# Prints the settings that are too large for a poll to carry, and where the session is.
section context.json
head -c 9000000 "$root/$IN_SESSION/context.json" 2>/dev/null
section root
{ [ -d "$root" ] || (umask 077 && mkdir -p "$root"); } && printf %s "$root"
