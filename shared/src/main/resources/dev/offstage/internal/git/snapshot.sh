#!/bin/sh
# Compares a working tree with an index of our own, for the baseline and the diff. `git add` would
# do, but it runs git in each submodule, under that submodule's config.
# shellcheck disable=SC2030,SC2031,SC2119,SC2034,SC2154
. ./repository.sh
. ./lists.sh

# A larger file is known by its hash alone: it is never copied, and never in a patch.
max_file_bytes=33554432
# Git looks into a repository within this one only once the index has an entry inside it.
foothold=.offstage-entry

use_lists() {
  export LC_ALL=C
  unset CDPATH GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
  IFS=$(printf '\n.')
  IFS=${IFS%.}
  set -f
}

# Whether the current folder holds nothing but our own state.
is_empty_folder() {
  [ -z "$(find . ! -name . -prune ! -name .offstage -print | head -n 1)" ]
}

# Sets own_state and shared_state to pathspecs that leave out our files, which may lie in git_top.
find_own_state() {
  own_state=$(pathspec_without "$HOME/.offstage")
  shared_state=$(pathspec_without "${OFFSTAGE_STATE:-$HOME/.offstage}")
}

pathspec_without() {
  folder=$(cd -P "$1" 2>/dev/null && pwd)
  case $folder in
    "${git_top%/}"/?*) printf ':(exclude,literal)%s' "${folder#"${git_top%/}"/}" ;;
    *) printf ':(exclude,literal).git' ;;
  esac
}

# Like `list`, for all of the working tree that is not ours.
list_tree() { list "$@" -- . "$own_state" "$shared_state" 2>>"$scratch/warnings"; }

# Goes to git_top, where git then works on a stand-in, with its objects in the folder $1.
open_tree() {
  find_own_state
  use_stand_in "$scratch/git" && cd "$git_top" || return
  export GIT_OBJECT_DIRECTORY="$1"
  # What a sparse checkout lacks is not in the folder, whatever the index says.
  export GIT_CONFIG_PARAMETERS="'core.sparsecheckout=false'"
}

is_folder() { [ -d "$file" ] && [ ! -L "$file" ]; }
is_repository() { is_folder && [ -e "$file/.git" ]; }
is_worktree() { [ -f "$file/.git" ] && grep -q '^gitdir: .*/worktrees/[^/]*$' "$file/.git"; }
is_readable() { [ -L "$file" ] || [ -r "$file" ]; }

# Not through a link, which git does not follow.
is_file() {
  above=${file%/*}
  while [ "$above" != . ]; do
    [ ! -L "$above" ] || return
    above=${above%/*}
  done
  [ -L "$file" ] || [ -f "$file" ]
}

# list_others FILE [OPTION] lists the files that the index lacks. It enters the repositories in
# `found` and any others that it meets, adds them to `nested`, and for that switches to a copy of the index.
list_others() {
  while :; do
    if [ -s "$scratch/found" ]; then
      cat "$scratch/found" >>"$scratch/nested"
      [ "$GIT_INDEX_FILE" = "$scratch/index" ] || [ ! -f "$GIT_INDEX_FILE" ] ||
        cp -p "$GIT_INDEX_FILE" "$scratch/index" || return
      GIT_INDEX_FILE=$scratch/index
      sed "s|\$|/$foothold|" "$scratch/found" | put_names || return
    fi
    list_tree "$scratch/others" ls-files --others ${2:+"$2"} || return
    [ -s "$scratch/others" ] || { true >"$scratch/found" && true >"$1"; return; }
    sed -n 's|/$||p' "$scratch/others" >"$scratch/folders"
    without "$scratch/folders" "$scratch/nested" >"$scratch/found"
    [ -s "$scratch/found" ] || break
  done
  # A folder that is still listed has a name that git refuses.
  sed 's|/$||' "$scratch/others" >"$1"
}

# Lists in `scratch` what differs from the index, without reading a file whose times are as it says:
#   old       "mode hash<tab>path" for each entry that is, or may be, out of date
#   gone      those of them that are no longer files
#   new       the files that it lacks and git does not ignore, also in repositories within this one
#   nested    those repositories
#   closed    the files and folders that we may not look at
survey() {
  list_tree "$scratch/differing" diff-files || return
  : >"$scratch/gone"
  awk -F '\t' -v foothold="/$foothold" '
    substr($2, length($2) - length(foothold) + 1) == foothold { next }
    { split(substr($1, 2), part, " "); print part[1] " " part[3] "\t" $2 }
    part[5] == "D" || part[2] == "160000" { print $2 >"/dev/stderr" }
  ' "$scratch/differing" >"$scratch/old" 2>"$scratch/gone" || return
  # Git lists no repository that stands where a file was.
  paths_where is_repository "$scratch/gone" >"$scratch/found"
  : >"$scratch/nested"
  list_others "$scratch/new" --exclude-standard || return
  : >"$scratch/closed"
  [ -s "$scratch/warnings" ] || return 0
  sed -n "s/^warning: could not open directory '\(.*\)\/': .*/\1/p
    /^warning: /!s/: Permission denied\$//p" "$scratch/warnings" |
    sed 's/[\\"]/\\&/g' | tr '\t' '?' | sort -u >"$scratch/closed"
}

# Prints "lfs<tab>path" for the files in the list $1 that Git LFS keeps, and the same with
# "unnameable" for those that have that attribute.
special_files() {
  for_git "$1" | git -c core.quotepath=false check-attr --stdin filter offstage-unnameable | awk '
    sub(/: filter: lfs$/, "") { print "lfs\t" $0; next }
    sub(/: offstage-unnameable: set$/, "") { print "unnameable\t" $0 }' | from_git
}

# read_files LIST [--info-only] brings the index up to date for these files. Those that cannot be
# read leave it, and are added to `unreadable` in `scratch`.
read_files() {
  [ -s "$1" ] || return 0
  update_entries "$@" 2>/dev/null && return
  paths_where is_readable "$1" >"$scratch/readable"
  without "$1" "$scratch/readable" | tee -a "$scratch/unreadable" | for_git |
    git update-index --force-remove --stdin || return
  update_entries "$scratch/readable" "${2-}"
}

# Many files take a hundredth of the room in a pack. But git's time for one grows with the square of
# their number, and before 2.37 it would make a pack for each.
update_entries() {
  count=$(($(wc -l <"$1")))
  streamed=512m
  [ "$count" -lt 1000 ] || git version | grep -Eq ' (1|2\.([12]?[0-9]|3[0-6]))\.' || streamed=1
  first=1
  while [ "$first" -le "$count" ]; do
    sed -n "$first,$((first + 9999))s/.*/\"&\"/p" "$1" |
      git -c "core.bigFileThreshold=$streamed" -c pack.compression=1 \
        update-index --add --remove --replace ${2:+"$2"} --stdin || return
    first=$((first + 10000))
  done
}

# Prints "mode hash<tab>path" for each entry of the index.
entries() {
  list "$scratch/entries" ls-files --stage &&
    awk -F '\t' '{ split($1, part, " "); print part[1] " " part[2] "\t" $2 }' "$scratch/entries"
}

# Prints the submodules in the entries $1 that are still there, each with the commit that it is at.
submodule_commits() (
  [ -s "$1" ] || exit 0
  GIT_INDEX_FILE=$scratch/submodules.index
  rm -f "$GIT_INDEX_FILE"
  put_entries "$1" || exit
  cut -f 2 "$1" | for_git | git update-index --remove --info-only --stdin || exit
  entries | sed -n '/^160000 /p'
)
