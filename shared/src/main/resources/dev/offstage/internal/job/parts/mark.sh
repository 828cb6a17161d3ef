# shellcheck shell=sh
# A hash of the path tells apart the sandboxes of one machine. Not every BusyBox has cksum.
sandbox_mark=$(printf %s "$root" | od -An -v -tu1 | awk '
  { for (i = 1; i <= NF; i++) hash = (hash * 257 + $i) % 9999999999971 }
  END { printf "%.0f", hash }')
