# shellcheck shell=sh
# Clones the session's repository into `cwd`, which gets all of it or nothing.
# shellcheck disable=SC2154,SC2317

# git asks this helper only for the repository's own host, also after a redirect. It reads the token
# from its environment, so the token is in no argument list and no file; and the empty entry before
# it drops any helper that would store it.
# shellcheck disable=SC2016
token_helper='!f() { echo username=x-access-token; echo "password=${GIT_TOKEN:-$GITHUB_TOKEN}"; }; f'

run_git() {
  if [ -n "$GIT_TOKEN$GITHUB_TOKEN" ] && [ -n "$plan_repo_origin" ]; then
    set -- -c credential.helper= -c "credential.$plan_repo_origin.helper=$token_helper" "$@"
  fi
  GIT_TERMINAL_PROMPT=0 GIT_ALLOW_PROTOCOL=https:http:ssh:git:file git "$@" >&2
}

# The ref may be a branch, a tag, a commit, or one that a clone leaves out, such as a pull request.
check_out() {
  run_git -C "$1" checkout --quiet "$plan_repo_ref" -- 2>/dev/null ||
    { run_git -C "$1" fetch --quiet origin "$plan_repo_ref" && run_git -C "$1" checkout --quiet FETCH_HEAD; }
}

clone_repository() {
  [ -z "$(ls -A "$cwd")" ] || give_up "Could not clone the repository: cwd is not empty."
  report notice "Cloning the repository."
  draft=$turn_dir/clone
  with_variables run_git clone --quiet -- "$plan_repo_url" "$draft" ||
    give_up "Could not clone the repository."
  [ -z "$plan_repo_ref" ] || with_variables check_out "$draft" ||
    give_up "Could not check out the ref of the repository."
  if [ ! -L "$cwd" ] && rmdir "$cwd" 2>/dev/null; then
    mv "$draft" "$cwd"
  else
    # A mount point or a link cannot be replaced, only filled.
    cp -Rp "$draft/." "$cwd"
  fi || give_up "Could not move the clone into cwd."
  true >"$session_dir/cloned"
}
