#!/bin/sh
# Searches the files under IN_PATH whose paths match IN_PATH_REGEX for IN_REGEX. Each line that it
# sends starts with a letter: m for a match, t for the total, n for a note, l for a file
# that is not UTF-8. Those are also searched for IN_LEGACY_REGEX, which is in base64.
. ./files.sh
[ -d "$file" ] || require_file

require_regex() {
  problem=$(echo | grep -E -e "$1" 2>&1 >/dev/null || [ $? -eq 1 ]) || fail "$2 (${problem##*: })."
}
require_regex "$IN_REGEX" 'the pattern is an invalid regular expression'
require_regex "$IN_PATH_REGEX" 'the glob is invalid'

# Paths travel one to a line, where half of one could name any file.
broken=$(printf '*\n*')
# shellcheck disable=SC2254 # It is meant as a pattern.
case $file in $broken) fail 'the path holds a line break.' ;; esac
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT
# grep holds a whole line in memory.
# shellcheck disable=SC3045 # Where it is missing, nothing is lost but the limit.
ulimit -v 500000 2>/dev/null

legacy_regex=$(printf %s "$IN_LEGACY_REGEX" | base64 -d)
# A first byte of a UTF-8 character with none to follow it, or a later byte with none before it.
not_utf8=$(printf '[\300-\377]([^\200-\277]|$)|(^|[^\200-\377])[\200-\277]')
inner_cr=$(printf '\r.')

# The state folder as find would name it, if it lies below the start.
state=/dev/null
if [ -n "${OFFSTAGE_STATE-}" ] && resolve "$file" && start=$resolved && resolve "$OFFSTAGE_STATE"; then
  case $resolved in "$start"/*)
    state=$(printf '%s\n' "${file%/}${resolved#"$start"}" | sed 's/[][\\*?]/\\&/g')
    ;;
  esac
fi

# Lists the files that also pass the given tests. Links below the start are not followed.
list() {
  if [ -d "$file" ]; then
    find -H "$file" -mindepth 1 \
      \( -name .git -o -name node_modules -o -name .offstage -o -name "$broken" -o -path "$state" \) \
      -prune -o -type f "$@" -print
  else
    find -H "$file" "$@" -print
  fi | grep -aE -e "$IN_PATH_REGEX" | sort
}

# Runs grep with the given options on the files listed on its input.
grep_each() {
  tr '\n' '\000' | xargs -0 grep "$@" /dev/null
}

# Leaves out the binary files. Only in the C locale is text in a legacy encoding not taken for one.
text_files() {
  if printf 'a\000\n' | grep -Iq a; then
    # BusyBox ignores -I.
    grep_each -lE -e "$IN_REGEX" -e "$not_utf8" -e "$inner_cr" | while IFS= read -r name; do
      is_binary "$name" || printf '%s\n' "$name"
    done
  else
    grep_each -Il -e ''
  fi
}

# Puts the name $1 before each line of its input.
label() {
  cut -b 1-2100 | name=$1 awk '{ print ENVIRON["name"] ":" $0 }'
}

# Searches its input as if it were the file $1.
grep_as() {
  LC_ALL=C.UTF-8 grep -anE -e "$IN_REGEX" | label "$1"
}

# Lists the files of the list $1 that are in none of the other lists.
all_but() (
  cd "$scratch" || exit
  whole=$1
  shift
  sort "$whole" "$@" "$@" | uniq -u
)

search_texts() {
  text_files <"$scratch/files" >"$scratch/texts"
  grep_each -lE -e "$not_utf8" -e "$inner_cr" <"$scratch/texts" >"$scratch/odd"
  grep_each -lE -e "$not_utf8" <"$scratch/odd" >"$scratch/legacy"
  grep_each -l -e "$inner_cr" <"$scratch/odd" | while IFS= read -r name; do
    if has_only_crs "$name"; then printf '%s\n' "$name"; fi
  done >"$scratch/crs"
  all_but texts legacy crs | (LC_ALL=C.UTF-8 && grep_each -aHnE -e "$IN_REGEX")
  all_but legacy crs | grep_each -aHnE -e "$IN_REGEX" -e "$legacy_regex"
  while IFS= read -r name; do
    if grep -qE -e "$not_utf8" "$name"; then
      as_lines "$name" | grep -anE -e "$IN_REGEX" -e "$legacy_regex" | label "$name"
    else
      as_lines "$name" | grep_as "$name"
    fi
  done <"$scratch/crs"
}

search() {
  list -size -65536k >"$scratch/files"
  search_texts
  grep_each -al -e "^$(printf '\377\376')" -e "^$(printf '\376\377')" <"$scratch/files" 2>/dev/null |
    while IFS= read -r name; do
      if is_utf16 "$name"; then as_lines "$name" | grep_as "$name"; fi
    done
  list -size +65535k | while IFS= read -r name; do
    is_binary "$name" && continue
    # Shortening the lines is slow, so it is only for a file on which grep runs out of memory.
    if grep -aq -e "$(printf '\001\002\003')" "$name" 2>/dev/null || [ $? -eq 1 ]; then
      # shellcheck disable=SC2094 # The name is only a label.
      grep_as "$name" <"$name"
    else
      printf '%s\n' "${name#./} has lines that were cut at 64 KiB." >&2
      cut -b 1-65536 "$name" | grep_as "$name"
    fi
  done
}

{
  search 2>"$scratch/errors" | cut -b 1-2100 | awk '
    NR <= 50 { print "m" $0 }
    NR > ENVIRON["IN_MAX_COUNT"] + 0 { exit }
    END { print "t" NR }'
  head -n 1 "$scratch/legacy" | sed 's/^/l/'
  grep -v -e 'warning' -e 'signal 13' -e 'Broken pipe' "$scratch/errors" | head -n 3 |
    cut -b 1-500 | sed 's/^/nNot everything was searched: /'
} 2>/dev/null | send_data
