# shellcheck shell=sh
# Prints the settings that are too large for a poll to carry, where the session is, and the
# marker for processes that belong to it and to no turn.
section context.json
head -c 9000000 "$root/$IN_SESSION/context.json" 2>/dev/null
section marker
printf %s "$sandbox_mark.$IN_SESSION..tools"
section root
(umask 077 && mkdir -p "$root") && printf %s "$root"
