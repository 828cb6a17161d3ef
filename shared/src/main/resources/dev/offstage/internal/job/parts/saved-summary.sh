# shellcheck shell=sh
# Starts from where an earlier status call stopped reading.
bookmark=$(head -c 80000 "$dir/summary" 2>/dev/null)
section "bookmark 0"
printf %s "$bookmark"
offset=$(printf %.20s "$bookmark")
offset=${offset%% *}
