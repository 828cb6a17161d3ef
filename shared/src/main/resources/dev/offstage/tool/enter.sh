#!/bin/sh
# Goes to IN_CWD, and makes it if it is missing.
case $IN_CWD in /*) cwd=$IN_CWD ;; *) cwd=./$IN_CWD ;; esac
{ [ -d "$cwd" ] || mkdir -p "$cwd"; } && cd -P "$cwd" || exit 1
