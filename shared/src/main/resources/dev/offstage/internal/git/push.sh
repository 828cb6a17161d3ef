#!/bin/sh
# Makes IN_BRANCH at IN_URL hold IN_TREE, on top of IN_CLONED or of what this session pushed before.
# It has the token, so git runs in a new repository that borrows objects and reads no other config.
# A commit is noted before it is sent, so a repeat knows it for ours wherever this one stopped.
. ./token.sh

session=$HOME/$IN_SESSION
pushed=$session/baseline/pushed
umask 077
mkdir -p "$pushed" && scratch=$(mktemp -d "$session/baseline/scratch.XXXXXX") || exit
trap 'rm -rf "$scratch"' EXIT
unset XDG_CONFIG_HOME GIT_CONFIG GIT_CONFIG_GLOBAL GIT_CONFIG_COUNT GIT_CONFIG_PARAMETERS
unset GIT_COMMON_DIR GIT_WORK_TREE GIT_ASKPASS SSH_ASKPASS
export HOME="$scratch" GIT_DIR="$scratch" GIT_CONFIG_NOSYSTEM=1 LC_ALL=C
export GIT_OBJECT_DIRECTORY="$session/baseline/objects" GIT_ALLOW_PROTOCOL=https:http:ssh:git:file
mkdir "$scratch/refs" && echo 'ref: refs/heads/none' >"$scratch/HEAD" || exit
[ ${#IN_TREE} -eq 40 ] ||
  printf '[core]\nrepositoryformatversion = 1\n[extensions]\nobjectformat = sha256\n' >"$scratch/config"
ref=refs/heads/$IN_BRANCH

answer() {
  printf '\nanswer:%s\t%s\t%s\n' "$1" "${2-}" "${base#refs/heads/}"
  exit 0
}

git_with_token "$IN_ORIGIN" ls-remote --symref -- "$IN_URL" HEAD "$ref" "refs/heads/${IN_REF:-$IN_BRANCH}" \
  >"$scratch/remote" || exit 90
default=$(awk '$1 == "ref:" && $3 == "HEAD" { print $2 }' "$scratch/remote")
# A repository with no commit does not say.
default=${default:-$IN_DEFAULT}
[ "$ref" != "$default" ] || answer default
# A pull request goes to the branch that was cloned, if one was.
base=$(awk -v cloned="refs/heads/$IN_REF" -v ref="$ref" '$2 == cloned && $2 != ref { print $2; exit }' "$scratch/remote")
base=${base:-$default}
tip=$(awk -v ref="$ref" '$1 != "ref:" && $2 == ref { print $1 }' "$scratch/remote")
[ -z "$tip" ] || [ "$tip" = "$IN_CLONED" ] || [ -e "$pushed/$tip" ] || answer moved "$tip"

parent=${tip:-$IN_CLONED}
if [ -n "$parent" ]; then held=$(git rev-parse "$parent^{tree}"); else held=$(git mktree </dev/null); fi || exit
if [ "$held" = "$IN_TREE" ]; then
  [ "$parent" != "$IN_CLONED" ] || answer unchanged
  answer pushed "$parent"
fi

name=$(git config -f "$session/gitconfig" user.name)
email=$(git config -f "$session/gitconfig" user.email)
commit=$(printf '%s\n' "$IN_MESSAGE" |
  git -c "user.name=${name:-Offstage}" -c "user.email=${email:-agent@offstage.invalid}" \
    commit-tree "$IN_TREE" ${parent:+-p "$parent"}) && true >"$pushed/$commit" || exit
# Without negotiation, git sends the whole history once the remote's branches have all moved on.
git_with_token "$IN_ORIGIN" -c push.negotiate=true push --quiet -- "$IN_URL" "$commit:$ref" || exit 90
answer pushed "$commit"
