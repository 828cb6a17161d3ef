#!/bin/sh
# Lists of paths, one a line, relative to the top of the working tree. A path is written as git
# quotes it, less the quotes, so it holds no tab or line break and begins with its folder's path.
# Fields before it are set off by a tab. Callers set `scratch`, and IFS to a line break, with set -f.
# shellcheck disable=SC2030,SC2031,SC2119,SC2120,SC2154

# Git's output as a list, and a list as git's input.
from_git() { awk -F '\t' -v OFS='\t' '{ if ($NF ~ /^"/) $NF = substr($NF, 2, length($NF) - 2); print }' "$@"; }
for_git() { awk -F '\t' -v OFS='\t' '{ $NF = "\"" $NF "\""; print }' "$@"; }

# list FILE ARGUMENTS... runs git, and keeps what it prints as a list. A pipe would hide a failure.
list() {
  listed=$1
  shift
  git -c core.quotepath=false "$@" >"$listed.raw" || return
  if [ -s "$listed.raw" ]; then from_git "$listed.raw"; fi >"$listed"
}

# in_index FILE COMMAND... runs the command on another index.
in_index() (
  export GIT_INDEX_FILE="$1"
  shift
  "$@"
)

# Adds entries to the index from lines of "mode hash<tab>path", and reads no file.
put_entries() { for_git "$@" | git update-index --index-info; }

# Adds a bare entry for each path, so that git can match patterns against it or look into its folder.
put_names() {
  awk -v blob="$(git hash-object /dev/null)" '{ print "100644 " blob "\t" $0 }' "$@" | put_entries
}

# Puts the word $1 in front of each path.
labelled() {
  label=$1
  shift
  awk -v label="$label" '{ print label "\t" $0 }' "$@"
}

# Sets `file` to the name that programs take for the path $1.
name_file() {
  file=./$1
  case $1 in *\\*)
    # shellcheck disable=SC2059 # printf undoes git's escapes. The slash keeps a last line break.
    file=$(printf "$(printf '%s\n' "$file" | sed 's/%/%%/g; s/\\"/"/g')/")
    file=${file%/}
    ;;
  esac
}

# paths_where TEST LIST prints the paths that pass the function TEST, which looks at `file`.
paths_where() {
  [ -s "$2" ] || return 0
  # shellcheck disable=SC2013 # `read` takes a byte at a time.
  for path in $(cat "$2"); do
    name_file "$path"
    if "$1"; then printf '%s\n' "$path"; fi
  done
}

# Prints "bytes<tab>path" for the files in the list $1, but for the few with an escape in their name.
sizes_of() {
  [ -s "$1" ] || return 0
  if stat -c %s . >/dev/null 2>&1; then set -- "$1" -c '%s\t%n'; else set -- "$1" -f '%z\t%N'; fi
  # shellcheck disable=SC2059
  sed '/\\/d; s|^|./|' "$1" | tr '\n' '\000' | xargs -0 stat "$2" "$(printf '%b' "$3")" 2>/dev/null |
    awk -F '\t' '{ print $1 "\t" substr($2, 3) }'
}

# within LABELLED LIST prints "label<tab>path" for each path that is, or is inside, a labelled one.
within() {
  [ -s "$1" ] || return 0
  awk -F '\t' '
    !listing { label[$2] = $1; next }
    {
      above = $0
      while (!(above in label) && sub(/\/[^\/]*$/, "", above)) continue
      if (above in label) print label[above] "\t" $0
    }' "$1" listing=1 "$2"
}

# in_the_way LABELLED LIST prints "label<tab>path" for each path that a patch could not make while
# a labelled file is there, since one of the two would have to be a folder of the other.
in_the_way() {
  [ -s "$1" ] && [ -s "$2" ] || return 0
  awk -F '\t' '
    !standing {
      wanted[$0]
      for (above = $0; sub(/\/[^\/]*$/, "", above); ) needs[above] = 1
      next
    }
    $2 in needs { label[$2] = $1 }
    { for (above = $2; sub(/\/[^\/]*$/, "", above); ) if (above in wanted) blocked[above] = $1 }
    END {
      for (path in wanted)
        for (above = path; sub(/\/[^\/]*$/, "", above); ) if (above in label) blocked[path] = label[above]
      for (path in blocked) print blocked[path] "\t" path
    }' "$2" standing=1 "$1"
}

# without LIST OTHER prints the paths of LIST that OTHER lacks.
without() { awk 'keeping { if (!($0 in other)) print; next } { other[$0] }' "$2" keeping=1 "$1"; }
