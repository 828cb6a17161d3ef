# shellcheck shell=sh
# Prints what find_changes found, for ChangeReport.java: lines that start with "omitted" or
# "largest", and then the patch as base64 unless it has more than IN_MAX_BYTES.
# shellcheck disable=SC2154

# For each reason, the longest beginnings of its paths of which there are at most 100.
print_omitted() {
  awk -F '\t' '
    function beginning(path, depth,   count, part, text, at) {
      count = split(path, part, "/")
      text = depth ? part[1] : "."
      for (at = 2; at <= depth && at <= count; at++) text = text "/" part[at]
      return text
    }
    { reason[NR] = $1; path[NR] = $2; total[$1]++ }
    END {
      for (kind in total) {
        chosen = 999
        for (depth = 1; total[kind] > 100 && depth < 999 && chosen == 999; depth++) {
          split("", seen)
          count = 0
          for (at = 1; at <= NR && count <= 100; at++)
            if (reason[at] == kind && !seen[beginning(path[at], depth)]++) count++
          if (count > 100) chosen = depth - 1
        }
        for (at = 1; at <= NR; at++) {
          if (reason[at] != kind) continue
          shown = beginning(path[at], chosen)
          if (!printed[shown]++) print "omitted\t" kind "\t" shown
        }
      }
    }' "$scratch/omitted"
}

print_largest() {
  awk -F '\t' '
    { sub(/\/.*/, "", $2); bytes[$2] += $1 }
    END { for (path in bytes) printf "%.0f\t%s\n", bytes[path], path }' "$scratch/weights" |
    sort -rn | head -n 10 | labelled largest
}

# Prints "bytes<tab>path" for each file of the patch. Without renames, a heading names one path twice.
weigh_patch() {
  git -c core.quotepath=false diff-tree -r -p --binary "$before" "$after" | awk '
    /^diff --git / {
      path = substr($0, 12, (length($0) - 12) / 2)
      path = path ~ /^"/ ? substr(path, 4, length(path) - 4) : substr(path, 3)
    }
    { bytes[path] += length($0) + 1 }
    END { for (path in bytes) printf "%.0f\t%s\n", bytes[path], path }'
}

# $1 says how git is to show a binary file.
print_changes() {
  if [ -n "$after" ]; then
    {
      git diff-tree -r -p -M "$1" "$before" "$after" || : >"$scratch/failed"
    } | head -c "$((IN_MAX_BYTES + 1))" >"$scratch/patch"
    if [ "$(wc -c <"$scratch/patch")" -gt "$IN_MAX_BYTES" ]; then
      weigh_patch >"$scratch/weights"
      after=
    elif [ -e "$scratch/failed" ]; then
      return 1
    fi
  fi
  echo changes:
  [ ! -s "$scratch/omitted" ] || print_omitted
  if [ -z "$after" ]; then print_largest; else echo patch: && base64 <"$scratch/patch"; fi
}

# Runs a function, and gives git's last words in place of its output if it fails.
reporting() {
  if "$@" >"$scratch/report" 2>"$scratch/errors"; then
    cat "$scratch/report"
    echo end:
  else
    set -- $?
    cat "$scratch/warnings" "$scratch/errors" 2>/dev/null | tail -c 1000
    exit "$1"
  fi
}
