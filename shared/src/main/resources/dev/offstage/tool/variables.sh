#!/bin/sh
# Swaps our variables for the session's. They pass through the shell's own parameters, not a
# program's arguments, so no other process sees them and their names cannot clash with ours.
apply_variables() {
  set --
  while [ "$IN_VARIABLES" -gt 0 ]; do
    IN_VARIABLES=$((IN_VARIABLES - 1))
    eval "set -- \"\$@\" \"\$IN_VARIABLE_$IN_VARIABLES\""
    unset "IN_VARIABLE_$IN_VARIABLES"
  done
  unset IN_SCRIPT IN_LAUNCHER IN_COMMAND IN_CHECKS IN_VARIABLES IN_CALL IN_CWD IN_GUARDED
  unset IN_SECONDS IN_CUT_MARK
  # One at a time, and through `command`: bash refuses a few names, such as UID.
  while [ $# -gt 0 ]; do
    command export "${1?}" 2>/dev/null
    shift
  done
}
