#!/bin/sh
# Checks and writes the files that a caller gave with a turn. Both functions run in cwd, and take
# the paths. The content of the nth is in given/n, as base64.
# shellcheck disable=SC2030,SC2031

# Fails, and says why, unless writing each path would make or replace a plain file inside cwd.
check_given_files() (
  top=$(pwd -P)
  for path; do
    folder=./$path
    until [ -e "$folder" ] || [ -L "$folder" ]; do folder=${folder%/*}; done
    if [ "$folder" = "./$path" ]; then
      [ -f "$folder" ] && [ ! -L "$folder" ] || refuse_file "is a link or a folder"
      folder=${folder%/*}
    fi
    real=$(cd -P "$folder" 2>/dev/null && pwd -P) || refuse_file "leads through something that is no folder"
    case $real/ in "${top%/}"/*) ;; *) refuse_file "leads out of cwd through a link" ;; esac
    real=$real/${path#"${folder#./}"/}
    case ${real#"$top"} in */.git/*) refuse_file "leads into .git" ;; esac
    for state in "$HOME/.offstage" "${OFFSTAGE_STATE:-$HOME/.offstage}"; do
      state=$(cd -P "$state" 2>/dev/null && pwd -P) || continue
      case $top/ in "$state"/*) continue ;; esac
      case $real in "$state"/*) refuse_file "leads into Offstage's own files" ;; esac
    done
  done
)

refuse_file() {
  printf 'files.path "%s" %s.\n' "$path" "$1" >&2
  exit 1
}

write_given_files() (
  number=0
  for path; do
    number=$((number + 1))
    case $path in */*) mkdir -p "./${path%/*}" || exit ;; esac
    base64 -d <"$OFFSTAGE_TURN_DIR/given/$number" >"./$path" || exit
  done
)
