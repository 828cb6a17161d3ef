# shellcheck shell=sh
# Finds which of the paths that `survey` listed cannot be in a patch. Each function prints
# "reason<tab>path".
# shellcheck disable=SC2030,SC2031,SC2119,SC2154

has_changed() { [ -n "$(find "$file" -prune "$newer" "$start/began")" ]; }

# Prints the paths in the list $1 whose files have changed since the baseline, by their times.
changed_since() {
  newer=-cnewer
  find . -prune -cnewer . >/dev/null 2>&1 || newer=-newer
  sed -n '/\\/p' "$1" >"$scratch/escaped"
  paths_where has_changed "$scratch/escaped"
  # shellcheck disable=SC2016
  sed '/\\/d; s|^|./|' "$1" | tr '\n' '\000' | xargs -0 sh -c '
    test=$1 began=$2 && shift 2 && { [ $# -eq 0 ] || find "$@" -prune "$test" "$began"; }
  ' sh "$newer" "$start/began" | sed 's|^\./||'
}

ignored_by_first_rules() (
  export GIT_INDEX_FILE="$scratch/rules.index" GIT_WORK_TREE="$start/rules"
  cd "$start/rules" && put_names "$scratch/new" 2>/dev/null &&
    list "$scratch/covered" ls-files --cached --ignored --exclude-standard && cat "$scratch/covered"
)

# A file that was ignored at first and is not now only looks new. We never read what it held, so it
# is dropped from `new`, and named if it has changed.
ignored_before() {
  [ -s "$scratch/new" ] || return 0
  [ -s "$start/unseen" ] || [ -d "$start/rules" ] || return 0
  awk '
    !unseen { fresh[$0]; next }
    $0 in fresh { print; next }
    /\/$/ { folder[substr($0, 1, length($0) - 1)] }
    END {
      for (path in fresh)
        for (above = path; sub(/\/[^\/]*$/, "", above); ) if (above in folder) { print path; break }
    }' "$scratch/new" unseen=1 "$start/unseen" >"$scratch/earlier"
  [ ! -d "$start/rules" ] || ignored_by_first_rules >>"$scratch/earlier" || return
  if [ -s "$scratch/earlier" ]; then
    changed_since "$scratch/earlier" | sort -u | tee "$scratch/since" | labelled ignored_before
    without "$scratch/new" "$scratch/earlier" | cat - "$scratch/since" >"$scratch/really-new"
    mv "$scratch/really-new" "$scratch/new"
  fi
  labelled ignored_before "$start/unseen" >"$scratch/standing"
  in_the_way "$scratch/standing" "$scratch/new"
}

# Nor can a patch delete such a file. That matters only if the rules no longer cover it.
ignored_before_and_gone() (
  [ -s "$start/unseen" ] && grep -Eq '(^|/)\.gitignore$' "$scratch/paths" || exit 0
  export GIT_INDEX_FILE="$scratch/unseen.index"
  sed '/\/$/d' "$start/unseen" | put_names 2>/dev/null &&
    list "$scratch/missing" diff-files --name-only --diff-filter=D &&
    list "$scratch/covered" ls-files --cached --ignored --exclude-standard &&
    without "$scratch/missing" "$scratch/covered" | labelled ignored_before
)

# IN_EXCLUDE has a pattern on each line, as a .gitignore would.
excluded() (
  [ -n "$IN_EXCLUDE" ] || exit 0
  printf '%s\n' "$IN_EXCLUDE" >"$scratch/patterns"
  export GIT_INDEX_FILE="$scratch/excluded.index"
  # Apart, since a file that is gone and a new one may each be the other's folder.
  for paths in "$1" "$2"; do
    rm -f "$GIT_INDEX_FILE"
    put_names "$paths" 2>/dev/null &&
      list "$scratch/matched" ls-files --cached --ignored --exclude-from="$scratch/patterns" &&
      labelled excluded "$scratch/matched" || exit
  done
)

too_large() {
  awk -F '\t' -v most="$max_file_bytes" '$1 > most + 0 { print "too_large\t" $2 }' "$@"
}

# A file of Git LFS is recorded as its pointer or as its content, whichever git's index had. This
# tells whether the file is still what the pointer with the hash $1 stands for.
matches_pointer() {
  [ "$(git cat-file -s "$1" 2>/dev/null || echo 9999)" -lt 1024 ] && [ -f "$file" ] || return
  sum=$({ sha256sum || shasum -a 256; } <"$file" 2>/dev/null)
  git cat-file blob "$1" | grep -qx "oid sha256:${sum%% *}"
}
