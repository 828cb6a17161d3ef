#!/bin/sh
# Turns a working tree into a git tree, for the baseline and the diff. Needs repository.sh.
# shellcheck disable=SC2034 # repository.sh reads git_dir.

# Whether the current folder holds nothing but our own state.
is_empty_folder() {
  [ -z "$(find . ! -name . -prune ! -name .offstage -print | head -n 1)" ]
}

# Like find_repository, but a folder that the repository around it ignores is not part of it.
# $1 is a scratch folder.
find_working_tree() {
  if find_repository 2>/dev/null && [ -n "$git_top" ]; then
    [ "$git_top" != "$(pwd -P)" ] || return 0
    (use_stand_in "$1/ignored" && git check-ignore -q "$(pwd -P)") || return 0
  fi
  git_dir=
  git_top=
  return 1
}

# Sets own_state to a pathspec that leaves out our files, which may lie in the working tree.
find_own_state() {
  own_state=$(cd -P "$HOME" && pwd)/.offstage
  # A local sandbox's home lies in a state folder that it shares with other sandboxes.
  case $HOME in "${OFFSTAGE_PROGRAMS%/programs}"/homes/*)
    case $own_state in "${git_top%/}"/*/homes/*/.offstage) own_state=${own_state%/homes/*} ;; esac
    ;;
  esac
  case $own_state in
    "${git_top%/}"/*) own_state=":(exclude,literal)${own_state#"${git_top%/}"/}" ;;
    *) own_state=':(exclude,literal).git' ;;
  esac
}

# Brings the stand-in's index up to date and prints its tree. Run at git_top; $1 is a scratch folder.
# `git add` would do, but it runs git in each submodule, under that submodule's config.
snapshot() {
  git diff-files --name-status --ignore-submodules=dirty -- . "$own_state" >"$1/changed" || return
  if [ -s "$1/changed" ]; then
    sed -n 's/^D.//p' "$1/changed" | git update-index --force-remove --stdin || return
    sed -n 's/^[^D].//p' "$1/changed" | git update-index --add --remove --replace --stdin || return
  fi
  for _ in 1 2 3 4 5; do
    git ls-files --others --exclude-standard -- . "$own_state" >"$1/new" || return
    sed '/\/"\{0,1\}$/d' "$1/new" | git update-index --add --replace --stdin || return
    # A repository inside this one is listed as a folder. Git looks into it once it has an entry.
    sed -n 's/\/\("\{0,1\}\)$/\/.offstage-entry\1/p' "$1/new" >"$1/nested"
    [ -s "$1/nested" ] || break
    cat "$1/nested" >>"$1/entries"
    awk -v blob="$(git hash-object /dev/null)" '{ print "100644 " blob "\t" $0 }' "$1/nested" |
      git update-index --index-info || return
  done
  [ ! -f "$1/entries" ] || git update-index --force-remove --stdin <"$1/entries" || return
  git write-tree --missing-ok
}
