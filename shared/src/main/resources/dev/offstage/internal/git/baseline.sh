#!/bin/sh
# record_baseline FOLDER notes the working tree at the current folder, for later diffs. FOLDER gets
# the objects that the repository lacks, and a write-once record of four lines: the format's
# version, the tree, whether the folder was empty, and its path within the repository.
record_baseline() (
  set +eu
  exec </dev/null >/dev/null 2>&1
  [ ! -e "$1/record" ] || exit 0
  . ./repository.sh
  . ./snapshot.sh
  umask 077
  mkdir -p "$1/objects" && scratch=$(mktemp -d "$1/draft.XXXXXX") || exit 0
  tree=
  empty=
  here=$(pwd -P)
  if is_empty_folder; then empty=1; fi
  if find_working_tree "$scratch"; then
    find_own_state
    if use_stand_in "$scratch/git" && cd "$git_top"; then
      export GIT_OBJECT_DIRECTORY="$1/objects"
      cp "$scratch/git/objects/info/alternates" "$scratch/alternates"
      mkdir -p "$1/objects/info" && mv "$scratch/alternates" "$1/objects/info/alternates"
      tree=$(snapshot "$scratch") || tree=$(git rev-parse -q --verify 'HEAD^{tree}')
    fi
  fi
  printf '1\n%s\n%s\n%s\n' "$tree" "$empty" "${here#"$git_top"}" >"$scratch/record" &&
    ln "$scratch/record" "$1/record"
  rm -rf "$scratch"
  exit 0
)
