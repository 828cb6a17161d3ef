# shellcheck shell=sh
# Starts from the newest generation of the session's own cursor. A superseded one has been emptied.
n=0
until
  count "$dir/cursors" "$n"
  bookmark=$(head -c 4096 "$dir/cursors/$n" 2>/dev/null)
  [ -n "$bookmark" ] || [ ! -e "$dir/cursors/$((n + 1))" ]
do :; done
section "bookmark $n"
printf %s "$bookmark"
offset=${bookmark%% *}
