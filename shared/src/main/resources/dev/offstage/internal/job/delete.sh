#!/bin/sh
# Ends every process of IN_SESSION and removes its files; with no IN_SESSION, ends those of every
# session. It reads none of the files, so it works whatever has become of them.
. ./parts/basics.sh
. ./parts/mark.sh
. ./parts/processes.sh

if [ -z "$IN_SESSION" ]; then
  end_processes "$sandbox_mark."
  reply deleted
fi
# Moved aside first, so that nothing new can start in it.
mv "$root/$IN_SESSION" "$root/.staging.$IN_SESSION.deleted.$$" 2>/dev/null
end_processes "$sandbox_mark.$IN_SESSION."
set -- "$root/$IN_SESSION" "$root/.staging.$IN_SESSION."* \
  "${OFFSTAGE_PROGRAMS:-$HOME/.offstage/programs}/.partial.$sandbox_mark.$IN_SESSION."*
rm -rf "$@" 2>/dev/null || { chmod -R u+rwx "$@" 2>/dev/null; rm -rf "$@"; } || reply failed
reply deleted
