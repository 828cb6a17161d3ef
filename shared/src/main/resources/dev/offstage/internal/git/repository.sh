#!/bin/sh
# Lets git read a repository without obeying it. Git gets a stand-in for the folder that holds the
# config, hooks and objects, and a copy of the index, so it has no program to start and whatever
# it writes lands in the stand-in.
# shellcheck disable=SC2030,SC2031

# Sets git_dir, git_common and git_top (empty if there is no working tree) for the current folder.
find_repository() {
  unset GIT_COMMON_DIR GIT_OBJECT_DIRECTORY GIT_CONFIG
  git_top=
  git_common=
  git_dir=$(git --no-pager rev-parse --absolute-git-dir) || return
  git_common=$git_dir
  if [ -f "$git_dir/commondir" ]; then
    git_common=$(cd -P "$git_dir" && cd -P "$(cat commondir)" && pwd) || return
  fi
  git_top=$(git --no-pager rev-parse --show-toplevel 2>/dev/null)
  [ -z "${GIT_WORK_TREE-}" ] || return 0
  # core.worktree can name any folder. Only one that holds both us and a .git is believed.
  case $(pwd -P)/ in "${git_top%/}"/*) ;; *) git_top= ;; esac
  [ -e "$git_top/.git" ] || git_top=
}

# The settings that say how to read the files and refs. None of them can name a program.
harmless_config() {
  git --no-pager config --list | awk '
    function quoted(text) {
      gsub(/[\\"]/, "\\\\&", text)
      return "\"" text "\""
    }
    function setting(key, value, section, name, subsection) {
      section = name = key
      sub(/\..*/, "", section)
      sub(/.*\./, "", name)
      subsection = substr(key, length(section) + 2, length(key) - length(section name) - 2)
      if (value ~ /^~\//) value = ENVIRON["HOME"] substr(value, 2)
      print "[" section (subsection == "" ? "" : " " quoted(subsection)) "]"
      print name " = " quoted(value)
    }
    BEGIN {
      xdg = ENVIRON["XDG_CONFIG_HOME"]
      setting("core.excludesfile", (xdg == "" ? "~/.config" : xdg) "/git/ignore")
    }
    !/=/ { $0 = $0 "=true" }
    /^core\.(repositoryformatversion|filemode|symlinks|ignorecase|precomposeunicode)=/ ||
    /^core\.(autocrlf|eol|excludesfile|sparsecheckout|sparsecheckoutcone)=/ ||
    /^extensions\.(objectformat|refstorage)=/ ||
    /^(branch\.[^=]+\.(remote|merge)|remote\.[^=]+\.fetch)=/ {
      setting(substr($0, 1, index($0, "=") - 1), substr($0, index($0, "=") + 1))
    }
    END {
      setting("core.safecrlf", "false")
      setting("core.splitindex", "false")
      setting("core.loosecompression", "1")
      setting("gpg.program", "/dev/null")
      setting("gpg.ssh.program", "/dev/null")
      setting("gpg.x509.program", "/dev/null")
    }'
}

# Builds the stand-in in the empty folder $1 and points git at it. Replaces HOME. With no git_dir
# it is a new repository for the files in git_top.
use_stand_in() {
  mkdir -p "$1/objects/info" "$1/refs" "$1/info" || return
  if [ -n "$git_dir" ]; then
    harmless_config >"$1/config"
    printf '%s\n' "$git_common/objects" >"$1/objects/info/alternates"
    for part in shallow info/exclude info/attributes; do
      [ ! -f "$git_common/$part" ] || cat "$git_common/$part" >"$1/$part"
    done
    # The copy keeps its time, by which git knows which entries it cannot trust.
    set -- "$1" "${GIT_INDEX_FILE:-$git_dir/index}"
    [ ! -f "$2" ] || cp -p "$2" "$1/index" || return
  else
    echo 'ref: refs/heads/main' >"$1/HEAD"
  fi
  unset XDG_CONFIG_HOME GIT_CONFIG_GLOBAL GIT_CONFIG_COUNT GIT_CONFIG_PARAMETERS GIT_EXTERNAL_DIFF
  export HOME="$1" GIT_COMMON_DIR="$1" GIT_DIR="${git_dir:-$1}" GIT_INDEX_FILE="$1/index"
  export GIT_CONFIG_NOSYSTEM=1 GIT_OPTIONAL_LOCKS=0 GIT_PAGER=cat GIT_ALLOW_PROTOCOL=
  # With no working tree of its own, git would take the current folder for one.
  export GIT_WORK_TREE="${git_top:-$1/refs}"
}
