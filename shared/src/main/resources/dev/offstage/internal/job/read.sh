#!/bin/sh
# Everything that a poll, a status, a cancel or a start needs to know, in one reply. Script text
# counts toward a poll's bytes, so each request leaves out the parts that it does not need.
. ./parts/prefer-bash.sh
. ./parts/basics.sh
. ./parts/identity.sh
. ./parts/mark.sh
. ./parts/marker.sh
. ./parts/processes.sh
. ./parts/context.sh
. ./parts/count.sh
. ./parts/same-cancel.sh
. ./parts/find-turn.sh

offset=$IN_OFFSET
. ./parts/shared-cursor.sh
. ./parts/saved-summary.sh
case $offset in '' | 0* | *[!0-9]* | ???????????????????*) offset=0 ;; esac

. ./parts/wait.sh
. ./parts/end-turn.sh
. ./parts/settle.sh

# A wrapper writes the exit record and then dies, so the record is looked for last; and it is read
# before the bytes, so a reader that has it has also been offered every byte that it covers.
[ -e "$dir/exit" ] || wrapper_lives || section dead
exit_record=
if [ -e "$dir/exit" ]; then
  # With /dev/null behind it, head names the file, and the shell keeps its last line break.
  exit_record=$(head -c 4096 "$dir/exit" /dev/null)
  printf '\n%s' "$exit_record"
fi
. ./parts/about.sh
. ./parts/scripts-hash.sh
. ./parts/window.sh
. ./parts/excerpt.sh
section end
