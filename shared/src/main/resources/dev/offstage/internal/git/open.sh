#!/bin/sh
# Opens the baseline of the session in IN_SESSION, relative to HOME, for the working tree at IN_CWD.
# Sets `baseline`, `start` and `scratch`, and leaves git at the top of the tree. Failures that the
# caller words have exit codes from 80.
# shellcheck disable=SC2030,SC2031,SC2119,SC2034,SC2154
. ./snapshot.sh

open_baseline() {
  session=$HOME/$IN_SESSION
  baseline=$session/baseline
  command -v git >/dev/null || exit 80
  case $IN_CWD in /*) cwd=$IN_CWD ;; *) cwd=./$IN_CWD ;; esac
  mkdir -p "$cwd" && cd -P "$cwd" || exit
  [ -f "$baseline/record" ] || before_the_baseline
  # What a call that was killed has left.
  find "$baseline/." ! -name . -prune -name 'scratch.*' -mmin +10 -exec rm -rf {} + 2>/dev/null
  scratch=$(mktemp -d "$baseline/scratch.XXXXXX") || exit
  trap 'rm -rf "$scratch"' EXIT
  head -c 8192 "$baseline/record" >"$scratch/record"
  { read -r version; read -r name; read -r place; read -r fourth; } <"$scratch/record"
  case $version:$name in
    1:*[!0-9a-f]* | 2:*/*) exit 83 ;;
    # The first format names a tree, if any, then says whether cwd was empty, then has its path.
    1:?*) place=$fourth ;;
    1:) [ -n "$place" ] && place= || exit 81 ;;
    2:) exit 81 ;;
    2:failed) cat "$baseline/errors" && exit 84 ;;
    2:start.*) [ -f "$baseline/$name/index" ] || exit 83 ;;
    *) exit 83 ;;
  esac
  case $PWD in *"$place") cd "${PWD%"$place"}/" ;; *) false ;; esac || exit 81
  find_repository 2>/dev/null && [ "$git_top" = "$PWD" ] || git_dir=
  git_top=$PWD
  open_tree "$baseline/objects" || exit
  start=$baseline/$name
  [ "$version" = 2 ] || upgrade_baseline || exit
}

# No agent runs before the baseline, so nothing has changed yet. But once a turn has ended without
# one, the tools may have been used, and nobody can tell what on.
before_the_baseline() {
  is_empty_folder || [ -z "$(find "$session/turns" -name exit 2>/dev/null)" ] || exit 82
  exit 85
}

# The first format had only a tree, in which a submodule was a commit. It has no list of what was
# ignored, so `rules` gets the .gitignore files of that time.
upgrade_baseline() {
  start=$baseline/start.1
  [ ! -d "$start" ] || return 0
  draft=$scratch/start.1
  mkdir "$draft" && touch -r "$baseline/record" "$draft/began" || return
  (
    [ ! -f "$GIT_INDEX_FILE" ] || cp -p "$GIT_INDEX_FILE" "$draft/index" || exit
    GIT_INDEX_FILE=$draft/index
    [ -n "$name" ] || name=$(git mktree </dev/null)
    git read-tree -i --reset "$name" && entries >"$scratch/all" || exit
    sed -n '/^160000 /p' "$scratch/all" >"$draft/submodules"
    sed 's/^160000 /0 /' "$draft/submodules" | put_entries && git write-tree --missing-ok >"$draft/tree" &&
      mkdir "$draft/rules" && git ls-files -z -- ':(glob)**/.gitignore' |
      git checkout-index -z --stdin --prefix="$draft/rules/"
  ) || return
  cut -f 2 "$draft/submodules" | labelled submodule >"$draft/apart"
  cut -f 2 "$draft/submodules" | sed 's|$|/|' >"$draft/unseen"
  mv "$draft" "$baseline/" 2>/dev/null || [ -d "$start" ]
}
