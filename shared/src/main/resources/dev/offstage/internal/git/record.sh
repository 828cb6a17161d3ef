# shellcheck shell=sh
# The steps of record_baseline, which describes the files that they write.
# shellcheck disable=SC2030,SC2031,SC2119,SC2034,SC2154

notice() { printf '{"offstage":{"type":"notice","message":"%s"}}\n' "$1"; }

# Sets git_top to the repository's working tree, or else to the current folder if that was empty.
# A folder that lies in our own state, or that the repository ignores, is not part of it.
find_working_tree() {
  git_top=
  command -v git >/dev/null || return
  if find_repository && [ -n "$git_top" ]; then
    [ "$git_top" != "$here" ] || return 0
    find_own_state
    case ":(exclude,literal)${here#"${git_top%/}"/}/" in
      "$own_state"/* | "$shared_state"/*) ;;
      *) (use_stand_in "$scratch/outer" && git check-ignore -q "$here") || return 0 ;;
    esac
  fi
  git_dir=
  git_top=$here
  [ -e "$baseline/was-empty" ]
}

# Starts from the repository's index, which knows the files that need not be read. Its submodules
# go to a list, so that their files can take their place.
adopt_index() {
  [ ! -f "$GIT_INDEX_FILE" ] || mv "$GIT_INDEX_FILE" "$scratch/index" || return
  GIT_INDEX_FILE=$scratch/index
  true >"$start/submodules" || return
  [ -f "$GIT_INDEX_FILE" ] || { git read-tree --empty; return; }
  list "$scratch/tracked" ls-files --stage -v || return
  # An entry that is put anew is no longer in conflict, assumed unchanged or skipped.
  awk -F '\t' '!/^H [0-9]+ [0-9a-f]+ 0\t/ || /^. 160000/ {
    split($1, part, " ")
    print part[2] " " part[3] "\t" $2
  }' "$scratch/tracked" >"$scratch/marked" || return
  if [ -s "$scratch/marked" ]; then
    sed -n '/^160000 /p' "$scratch/marked" >"$scratch/links"
    sed 's/^160000 /0 /' "$scratch/marked" | put_entries &&
      submodule_commits "$scratch/links" >"$start/submodules" || return
  fi
  git update-index --no-split-index
}

# A file that a repository within this one tracks is not ignored, whatever the patterns say.
add_tracked_within() {
  [ -s "$scratch/nested" ] || return 0
  # shellcheck disable=SC2013
  for folder in $(cat "$scratch/nested"); do
    name_file "$folder"
    in_index "$(git rev-parse --resolve-git-dir "$file/.git")/index" list "$scratch/inner" ls-files &&
      folder=$folder awk '{ print ENVIRON["folder"] "/" $0 }' "$scratch/inner"
  done 2>/dev/null >"$scratch/within"
  without "$scratch/within" "$scratch/new" >"$scratch/paths"
  paths_where is_file "$scratch/paths" >>"$scratch/new"
}

# Sorts the files to be read into `stored` and `hashed`, and says if that will be slow.
sort_files() {
  cut -f 2 "$scratch/old" | cat - "$scratch/new" >"$scratch/paths"
  without "$scratch/paths" "$scratch/gone" >"$scratch/present"
  sizes_of "$scratch/present" >"$scratch/sizes"
  {
    cut -f 2 "$start/submodules" | labelled submodule
    paths_where is_worktree "$scratch/nested" | labelled worktree
    awk -F '\t' -v most="$max_file_bytes" '$1 > most + 0 { print "too_large\t" $2 }' "$scratch/sizes"
    special_files "$scratch/present"
  } >"$start/apart" || return
  within "$start/apart" "$scratch/present" | cut -f 2 >"$scratch/hashed"
  without "$scratch/present" "$scratch/hashed" >"$scratch/stored"
  slow=$(awk '{ bytes += $1 }
    END { if (bytes > 1e8 || NR > 5000) printf "%d files, %d MB", NR, bytes / 1e6 }' "$scratch/sizes")
  [ -z "$slow" ] || notice "Reading what git does not track in cwd ($slow), for the diff. Ignored files are not read."
  # Git would read a file again at every diff, if it changed in the second that the index did.
  ! grep -q '^too_large' "$start/apart" || sleep 1
}

# Brings the index up to date. In a fresh clone or an empty folder, it already is.
read_changes() {
  true >"$start/apart" && true >"$scratch/unreadable" || return
  [ -s "$scratch/old" ] || [ -s "$scratch/new" ] || [ -s "$scratch/nested" ] || [ -s "$start/submodules" ] || return 0
  sort_files && for_git "$scratch/gone" | git update-index --force-remove --stdin &&
    read_files "$scratch/stored" && read_files "$scratch/hashed" --info-only
}

# No patch can empty a folder that holds a repository or an empty folder, to put a file in its place.
list_lasting_folders() {
  # A folder's name may hold a line break, but never two slashes.
  find . \( -name .git -prune -o -type d -empty \) -exec printf '%s//\n' {} + 2>/dev/null | awk '
    { gsub(/[\\"]/, "\\\\&"); gsub(/\t/, "\\t"); path = path $0 }
    !sub(/\/\/$/, "", path) { path = path "\\n"; next }
    { path = substr(path, 3); if (sub(/\/[^\/]*$/, "", path)) print path; path = "" }'
}

record_tree() {
  true >"$start/began" && open_tree "$baseline/objects" || return
  if [ -n "$git_dir" ]; then
    mkdir -p "$baseline/objects/info" && cp "$scratch/git/objects/info/alternates" "$scratch/alternates" &&
      mv "$scratch/alternates" "$baseline/objects/info/" || return
    # This fails across file systems, and the objects are then only borrowed.
    (set +f && cp -Rl "$git_common"/objects/pack "$git_common"/objects/?? "$baseline/objects/") 2>/dev/null
  fi
  adopt_index && survey && add_tracked_within && read_changes &&
    git write-tree --missing-ok >"$start/tree" && mv "$scratch/index" "$start/index" || return
  GIT_INDEX_FILE=$start/index
  list_others "$start/unseen" || return
  list_lasting_folders | sed 's|$|/.git|' >>"$start/unseen"
  [ ! -s "$scratch/closed" ] || sed 's|$|/|' "$scratch/closed" >>"$start/unseen"
}
