#!/bin/sh
# The start of each file tool: sets file to IN_PATH in a form that is no option, or refuses it.
. ./enter.sh
. ./paths.sh
export LC_ALL=C
case $IN_PATH in /* | .) file=$IN_PATH ;; *) file=./$IN_PATH ;; esac
if [ -n "$IN_GUARDED" ] && ! is_inside "$file"; then
  printf '%s\n' "$IN_PATH is outside the working directory"
  exit 77
fi
