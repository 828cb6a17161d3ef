#!/bin/sh
# Notes the working tree at the current folder, for later diffs. The baseline's folder holds:
#   record    written once: the format's version, the name of START, and cwd's path in the tree.
#             START is empty if there is no tree, and is "failed" if the file `errors` says why not.
#   objects/  the contents of files, with hard links to the repository's own, which outlast a `git gc`
#   given     "hash<tab>path" for each file that a turn was given
#   START/    index and tree: the files; began: the time; submodules: "mode hash<tab>path";
#             apart: "reason<tab>path" for what is known by its hash alone;
#             unseen: what was there but is in no index: files, "FOLDER/" for one that was not
#             entered, and "FOLDER/.git" for one that no patch can remove
# shellcheck disable=SC2030,SC2031,SC2154,SC2317

# A folder that is empty before `setup` needs no repository to have a diff.
note_if_empty() {
  [ -e "$1/record" ] || [ -e "$1/was-empty" ] || [ -n "$(find . ! -name . -prune ! -name .offstage -print | head -n 1)" ] ||
    { mkdir -p "$1" && true >"$1/was-empty"; }
}

# Fails only if it could record nothing, not even its failure.
record_baseline() (
  set +eu
  [ ! -e "$1/record" ] || exit 0
  note_if_empty "$1"
  . ./snapshot.sh
  . ./record.sh
  use_lists
  umask 077
  baseline=$1
  mkdir -p "$baseline/objects" && start=$(mktemp -d "$baseline/start.XXXXXX") || exit
  scratch=$start/scratch
  name=${start##*/}
  here=$(pwd -P)
  mkdir "$scratch" || exit
  if ! find_working_tree 2>/dev/null; then
    name=
  elif ! (record_tree) </dev/null 2>"$scratch/errors"; then
    name=failed
    cat "$scratch/warnings" "$scratch/errors" 2>/dev/null | tail -c 1000 >"$baseline/errors"
    notice "The state of cwd could not be recorded, so this session has no diff."
  fi
  printf '2\n%s\n%s\n' "$name" "${here#"${git_top%/}"}" >"$scratch/record" &&
    ln "$scratch/record" "$baseline/record" 2>/dev/null && [ -d "$baseline/${name:-none}" ] ||
    scratch=$start
  rm -rf "$scratch"
  [ -e "$baseline/record" ]
)

# note_given_files FOLDER PATH... keeps these files out of the diff for as long as they stay as they are.
note_given_files() (
  set +eu
  exec </dev/null >/dev/null 2>&1
  baseline=$1
  shift
  # In either format the path comes last, and counts only if the second line is not empty.
  place=$(sed -n '2{/^$/q;}; $p' "$baseline/record")
  here=$(pwd -P)
  scratch=$(mktemp -d "$baseline/scratch.XXXXXX") || exit 0
  . ./repository.sh
  cd "${here%"$place"}/" && top=$(pwd -P) || exit 0
  find_repository && [ "$git_top" = "$top" ] || git_dir=
  git_top=$top
  if use_stand_in "$scratch/git" && rm -f "$GIT_INDEX_FILE" && cd "$here"; then
    for file; do
      # Git knows a file by the path that has no link in it.
      (cd -P "./$(dirname "./$file")" && git update-index --add --info-only -- "./${file##*/}")
    done
    cd "$top" && git -c core.quotepath=false ls-files --stage |
      sed 's/^[0-9]* \([0-9a-f]*\) 0\(.\)"\{0,1\}/\1\2/; s/"$//' >>"$baseline/given"
  fi
  rm -rf "$scratch"
)
