# shellcheck shell=sh
# Prints the marker for processes that belong to the session and to no turn.
section marker
printf %s "$sandbox_mark.$IN_SESSION..tools"
