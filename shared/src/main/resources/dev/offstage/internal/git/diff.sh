#!/bin/sh
# Prints, as base64, up to IN_MAX_BYTES + 1 bytes of the patch from the baseline in IN_BASELINE to
# the working tree at IN_CWD. IN_ATTRIBUTES may mark files as binary.
. ./repository.sh
. ./snapshot.sh
export LC_ALL=C
unset CDPATH
command -v git >/dev/null || exit 80
baseline=$HOME/$IN_BASELINE
case $IN_CWD in /*) cwd=$IN_CWD ;; *) cwd=./$IN_CWD ;; esac
mkdir -p "$cwd" && cd -P "$cwd" && scratch=$(mktemp -d) || exit
trap 'rm -rf "$scratch"' EXIT

version=
base=
if [ -f "$baseline/record" ]; then
  head -c 8192 "$baseline/record" >"$scratch/record"
  { read -r version; read -r base; read -r empty; IFS= read -r place; } <"$scratch/record"
  case $version:$base in 1:*[!0-9a-f]* | [!1]* | 1[!:]* | :*)
    echo "the session's baseline is damaged, or is from a later version."
    exit 1
    ;;
  esac
elif is_empty_folder; then
  empty=1
fi

find_working_tree "$scratch"
if [ -n "$git_top" ] && [ -z "$version" ]; then
  base=HEAD
elif [ -z "$git_top" ] || [ -z "$base" ] || [ "$place" != "${PWD#"$git_top"}" ]; then
  # The repository, if any, is not the one of the baseline. That will do if all files are new.
  [ -n "$empty" ] || exit 81
  base=
  [ "$git_top" = "$PWD" ] || git_dir=
  git_top=$PWD
fi

make_patch() {
  find_own_state
  use_stand_in "$scratch/git" && cd "$git_top" || return
  [ ! -d "$baseline/objects" ] ||
    printf '%s\n' "$baseline/objects" >>"$scratch/git/objects/info/alternates"
  printf '\n%s' "$IN_ATTRIBUTES" >>"$scratch/git/info/attributes"
  [ "$base" != HEAD ] || base=$(git rev-parse -q --verify HEAD)
  [ -n "$base" ] || base=$(git mktree </dev/null) || return
  # A file of the baseline that has since been ignored is still there, so it must not look deleted.
  git diff-index --cached --diff-filter=D "$base" -- >"$scratch/untracked" || return
  awk -F '\t' '{ split(substr($1, 2), old, " "); print old[1] " " old[3] "\t" $2 }' \
    "$scratch/untracked" | git update-index --index-info || return
  tree=$(snapshot "$scratch") || return
  {
    git diff-tree -r -p -M --binary "$base" "$tree" -- . "$own_state" || : >"$scratch/failed"
  } | head -c "$((IN_MAX_BYTES + 1))" >"$scratch/patch"
  [ ! -e "$scratch/failed" ] || [ "$(wc -c <"$scratch/patch")" -gt "$IN_MAX_BYTES" ]
}

if ! make_patch 2>"$scratch/errors"; then
  tail -c 1000 "$scratch/errors"
  exit 1
fi
echo patch:
base64 <"$scratch/patch"
