# shellcheck shell=sh
# Clones the session's repository into `cwd`. The session's file `cloned` then holds the commit and
# the remote's default branch, a line each. A part of run-turn.sh, whose names it uses.
# shellcheck disable=SC2154,SC2317
# shellcheck source=token.sh
. ./../token.sh

run_git() {
  GIT_ALLOW_PROTOCOL=$protocols git_with_token "$plan_repo_origin" "$@" >&2
}

# The ref may be a branch, a tag, a commit, or one that a clone leaves out, such as a pull request.
check_out() {
  run_git -C "$1" checkout --quiet "$plan_repo_ref" -- 2>/dev/null ||
    { run_git -C "$1" fetch --quiet origin "$plan_repo_ref" && run_git -C "$1" checkout --quiet FETCH_HEAD; }
}

# One at a time, since git checks out none if it cannot reach one.
check_out_submodules() {
  cd "$1" || return
  # Only a repository on this machine may name another that is.
  case $plan_repo_url in /* | .* | file:*) ;; *:*) protocols=${protocols%:file} ;; esac
  set --
  if [ -n "$GIT_TOKEN$GITHUB_TOKEN" ] && [ -n "$plan_repo_origin" ]; then
    # Submodules are often named for SSH, where the token is of no use.
    host=${plan_repo_origin#*://}
    rewrite=url.$plan_repo_origin/.insteadOf
    set -- -c "$rewrite=git@${host%:*}:" -c "$rewrite=ssh://git@${host%:*}/"
  fi
  git config -f .gitmodules --get-regexp '^submodule\..*\.path$' | sed 's/.*\.path //' | {
    status=0
    while IFS= read -r path; do
      run_git "$@" submodule --quiet update --init --recursive -- ":(literal)$path" </dev/null || status=1
    done
    return "$status"
  }
}

# Leaves the whole clone in the folder $1, and its record in `cloning`.
fetch_repository() {
  rm -rf "$1" "$session_dir/cloning"
  [ -z "$(ls -A "$cwd")" ] || give_up "Could not clone the repository: cwd is not empty."
  report notice "Cloning the repository."
  protocols=https:http:ssh:git:file
  draft=$turn_dir/clone
  with_variables run_git clone --quiet -- "$plan_repo_url" "$draft" ||
    give_up "Could not clone the repository."
  default_branch=$(git -C "$draft" symbolic-ref -q HEAD)
  [ -z "$plan_repo_ref" ] || with_variables check_out "$draft" ||
    give_up "Could not check out the ref of the repository."
  [ ! -f "$draft/.gitmodules" ] || with_variables check_out_submodules "$draft" 2>/dev/null ||
    report notice "Some submodules could not be checked out, and their folders are empty. The token goes only to the repository's own host."
  printf '%s\n%s\n' "$(git -C "$draft" rev-parse -q --verify HEAD)" "$default_branch" >"$turn_dir/cloning" &&
    mv "$draft" "$1" && mv "$turn_dir/cloning" "$session_dir/cloning" ||
    give_up "Could not move the clone into cwd."
}

# A cancel can come at any step. So the move that may be a slow copy goes to a folder in cwd that
# is plainly ours to remove, and from there on the next turn can finish what this one began.
clone_repository() {
  [ ! -e "$session_dir/cloned" ] || return 0
  landing=$cwd/.offstage-clone-${session_dir##*/}
  [ -e "$session_dir/cloning" ] && { [ -d "$landing/.git" ] || [ -d "$cwd/.git" ]; } ||
    fetch_repository "$landing"
  set --
  for entry in "$landing"/* "$landing"/.[!.]* "$landing"/..?*; do
    if [ -e "$entry" ] || [ -L "$entry" ]; then set -- "$@" "$entry"; fi
  done
  { [ $# -eq 0 ] || mv "$@" "$cwd/"; } && { [ ! -d "$landing" ] || rmdir "$landing"; } &&
    mv "$session_dir/cloning" "$session_dir/cloned" || give_up "Could not move the clone into cwd."
}
