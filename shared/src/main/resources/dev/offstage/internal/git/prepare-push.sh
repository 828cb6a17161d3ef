#!/bin/sh
# Makes the tree of the cloned commit plus the diff, and reports the changes with every byte in
# plain sight, to be searched for secrets. This reads the agent's repository, so it has no token.
# shellcheck disable=SC2030,SC2031,SC2119,SC2154,SC2317
. ./changes.sh
. ./report.sh

# A session of the first format did not note its commit, but the clone's own log did.
find_cloned_commit() {
  [ -e "$session/cloned" ] || return 86
  { read -r cloned; read -r default_branch; } <"$session/cloned"
  [ ! -s "$session/cloned" ] || return 0
  for cloned in $(head -n 2 "$git_dir/logs/HEAD" | cut -d ' ' -f 2); do
    [ "$(git rev-parse "$cloned^{tree}")" != "$name" ] || return 0
  done
  return 86
}

is_unpublished() (
  unset GIT_DIR GIT_COMMON_DIR GIT_WORK_TREE GIT_INDEX_FILE GIT_OBJECT_DIRECTORY
  [ -z "$(git --git-dir="$file/.git" for-each-ref --count=1 --contains HEAD refs/remotes refs/tags)" ]
)

prepare_push() {
  find_cloned_commit && find_changes || return
  print_changes --text >"$scratch/changes" || return
  if [ -n "$after" ]; then
    judged after | sed -n 's/^160000 [0-9a-f]*.//p' >"$scratch/paths"
    paths_where is_unpublished "$scratch/paths" | grep . >&2 && return 88
    GIT_INDEX_FILE=$scratch/push.index
    git read-tree "${cloned:---empty}" && git diff-tree -r -p --binary "$before" "$after" >"$scratch/whole" || return
    # The baseline differs from the commit where setup has been at work.
    [ ! -s "$scratch/whole" ] || git apply --cached --whitespace=nowarn "$scratch/whole" || return 87
    tree=$(git write-tree) || return
    printf 'tree\t%s\ncloned\t%s\ndefault\t%s\n' "$tree" "$cloned" "$default_branch"
  fi
  cat "$scratch/changes"
}

use_lists
open_baseline
reporting prepare_push
