#!/bin/sh
# guarded_git SCRATCH ARGUMENTS... is git for a repository that is not trusted. A command that only
# reads starts no program of the repository's and changes nothing in it. Any other command needs
# the real repository, and runs there without hooks. The arguments are for the caller to judge.
. ./repository.sh

guarded_git() (
  scratch=$1
  shift
  subcommand=
  option=
  # Each word leaves the front, and goes to the back unless it only says where the repository is.
  for word; do
    shift
    case $subcommand:$option:$word in
      :-C:*) CDPATH='' cd -P -- "${word:-.}" || exit 128 ;;
      :--git-dir:*) export GIT_DIR="$word" ;;
      :--work-tree:*) export GIT_WORK_TREE="$word" ;;
      :-*:*) set -- "$@" "$option" "$word" ;;
      ::-C | ::--git-dir | ::--work-tree | ::-c | ::--config-env | ::--namespace | ::--attr-source)
        option=$word
        continue
        ;;
      ::--git-dir=*) export GIT_DIR="${word#*=}" ;;
      ::--work-tree=*) export GIT_WORK_TREE="${word#*=}" ;;
      # To see changes in a submodule's files, git would run there, under the submodule's config.
      ::status | ::diff | ::diff-files | ::diff-index)
        subcommand=$word
        set -- "$@" "$word" --ignore-submodules=dirty
        ;;
      ::[!-]*) subcommand=${word%%:*} && set -- "$@" "$word" ;;
      *) set -- "$@" "$word" ;;
    esac
    option=
  done
  set -- --no-pager -c core.fsmonitor= -c core.hooksPath=/dev/null "$@"
  case $subcommand in
    status | diff | log | show | blame | annotate | grep | shortlog | whatchanged | describe) ;;
    ls-files | ls-tree | cat-file | rev-list | diff-files | diff-index | diff-tree | range-diff) ;;
    check-ignore | check-attr) ;;
    *) exec git "$@" ;;
  esac
  find_repository && stand_in=$(mktemp -d "$scratch/git.XXXXXX") || exit 128
  trap 'rm -rf "$stand_in"' EXIT
  use_stand_in "$stand_in" || exit 128
  git "$@"
)
