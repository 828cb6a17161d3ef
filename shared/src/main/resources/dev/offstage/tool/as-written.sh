#!/bin/sh
# Runs IN_COMMAND in a new shell of the kind that runs this: $0. $1 is the call's folder.
. ./variables.sh
echo $$ >"$1/pid"
set -- "$IN_COMMAND"
apply_variables
exec "$0" -c "$1" "${0##*/}"
