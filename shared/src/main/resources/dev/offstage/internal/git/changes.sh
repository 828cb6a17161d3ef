#!/bin/sh
# Finds what has changed since the baseline. It makes two trees that hold only the changed files,
# `before` and `after`, so that the work past one look at the folder grows with the changes alone.
# Each change that they lack is in `omitted` in `scratch`, as "reason<tab>path".
# shellcheck disable=SC2030,SC2031,SC2119,SC2034,SC2154,SC2317
. ./open.sh
. ./reasons.sh

is_named_submodule() {
  git config -f .gitmodules --get-regexp '\.path$' 2>/dev/null | sed 's/.*\.path //' | grep -qxF "${file#./}"
}

# What the agent has added to the repository's own index: an ignored file, or a submodule.
find_added() {
  : >"$scratch/added-links"
  [ -f "$scratch/git/index" ] || return 0
  in_index "$scratch/git/index" list_tree "$scratch/added" \
    diff-index --cached --diff-filter=A "$(cat "$start/tree")" || return
  [ -s "$scratch/added" ] || return 0
  cut -f 2 "$scratch/added" >"$scratch/paths"
  without "$scratch/paths" "$scratch/new" >"$scratch/forced"
  paths_where is_file "$scratch/forced" >>"$scratch/new"
  cut -f 2 "$start/submodules" >"$scratch/known"
  without "$scratch/forced" "$scratch/known" >"$scratch/paths"
  paths_where is_repository "$scratch/paths" >"$scratch/repositories"
  paths_where is_named_submodule "$scratch/repositories" | labelled "160000 $(cat "$start/tree")" >"$scratch/added-links"
}

# Writes `reasons`: why a path would be omitted, if it turns out to have changed. The first stands.
find_reasons() {
  ignored_before >"$scratch/earlier-reasons" || return
  cut -f 2 "$scratch/old" >"$scratch/known"
  cat "$scratch/known" "$scratch/new" >"$scratch/paths"
  without "$scratch/paths" "$scratch/gone" >"$scratch/present"
  sizes_of "$scratch/present" >"$scratch/sizes"
  # An object that is missing is of a file that was only hashed.
  sed 's/^[0-9]* //' "$scratch/old" | git cat-file --batch-check='%(objectsize) %(rest)' |
    cut -d ' ' -f 1 | paste - "$scratch/old" |
    awk -F '\t' '{ print (length($1) < 20 ? $1 : 0) "\t" $3 }' >"$scratch/old-sizes"
  {
    paths_where is_worktree "$scratch/nested" | labelled worktree
    cut -f 2 "$scratch/added-links" | labelled submodule
  } >"$scratch/omitted"
  # A checkout that is new is named as a whole.
  within "$scratch/omitted" "$scratch/new" | cut -f 2 >"$scratch/inside"
  if [ -s "$scratch/inside" ]; then
    without "$scratch/new" "$scratch/inside" >"$scratch/outside" && mv "$scratch/outside" "$scratch/new"
  fi
  labelled unreadable "$scratch/closed" >>"$scratch/omitted"
  ignored_before_and_gone >>"$scratch/omitted" && {
    within "$start/apart" "$scratch/paths" && cat "$scratch/earlier-reasons" &&
      excluded "$scratch/known" "$scratch/new" && special_files "$scratch/paths"
  } >"$scratch/reasons"
}

# Prints "bytes<tab>path" for what is new or gone, if the patch is sure to be too large, so that
# none of it need be read. What is gone counts against what is new, which it may have become.
hopeless() {
  awk -F '\t' -v most="$IN_MAX_BYTES" -v most_content="$max_file_bytes" '
    list == "reasons" { apart[$2] }
    list == "sizes" { size[$2] = $1 }
    (list == "new" || list == "gone") && !($0 in apart) {
      sign = list == "new" ? 1 : -1
      heading = (size[$0] > 0 ? 95 : 58) + 2 * length($0)
      headings += sign * heading
      content += sign * size[$0]
      bytes[$0] = heading + size[$0]
    }
    END {
      if (headings > most + 0 || -headings > most + 0 || content > most_content + 0)
        for (path in bytes) printf "%.0f\t%s\n", bytes[path], path
    }' list=reasons "$scratch/reasons" list=sizes "$scratch/old-sizes" "$scratch/sizes" \
    list=new "$scratch/new" list=gone "$scratch/gone"
}

# Sorts the files that must be read into `stored`, which may be in the patch, and `hashed`.
sort_files() {
  too_large "$scratch/sizes" "$scratch/old-sizes" >>"$scratch/reasons"
  # A file that the patch does not delete stays in the way of what has taken its place.
  awk -F '\t' '!reasons { gone[$0]; next } $2 in gone' "$scratch/gone" reasons=1 "$scratch/reasons" >"$scratch/standing"
  in_the_way "$scratch/standing" "$scratch/new" >>"$scratch/reasons"
  cat "$baseline/given" 2>/dev/null >"$scratch/given"
  awk -F '\t' '
    list == "reasons" { apart[$2] }
    list == "given" { given[$2] }
    list == "gone" { gone[$0] }
    list == "old" && !($2 in gone) { print $2 >($2 in apart ? "/dev/stderr" : "/dev/stdout") }
    list == "new" && (!($0 in apart) || $0 in given) { print >($0 in apart ? "/dev/stderr" : "/dev/stdout") }
  ' list=reasons "$scratch/reasons" list=given "$scratch/given" list=gone "$scratch/gone" \
    list=old "$scratch/old" list=new "$scratch/new" >"$scratch/stored" 2>"$scratch/hashed"
}

# read_again NAME [--info-only] prints the entries of the files in the list NAME. Their index is
# kept from one diff to the next, so a file is read once for each time that it changes.
read_again() (
  [ -s "$scratch/$1" ] || exit 0
  export GIT_INDEX_FILE="$scratch/$1.index"
  cp -p "$start/$1.index" "$GIT_INDEX_FILE" 2>/dev/null
  list "$scratch/seen" ls-files || exit
  # Git needs a file's old entry to treat its mode and its line ends as the repository does.
  awk -F '\t' -v none="0 $(cat "$start/tree")" '
    list == "seen" { seen[$0] }
    list == "wanted" { wanted[$0] }
    list == "stale" && !($0 in wanted) { print none "\t" $0 }
    list == "old" && $2 in wanted && !($2 in seen)
  ' list=seen "$scratch/seen" list=wanted "$scratch/$1" list=stale "$scratch/seen" list=old "$scratch/old" |
    put_entries && read_files "$scratch/$1" "${2-}" && entries || exit
  mv -f "$GIT_INDEX_FILE" "$start/$1.index"
)

# Prints "before", "after" or "omit", a tab, and an entry or a reason, for each path that has changed.
compare() {
  awk -F '\t' '
    function judge(path, old, there,   new, reason) {
      new = path in now ? now[path] : ""
      if (new == old && (new != "" || !there)) return
      if (new != "" && given[path] == substr(new, 8)) return
      reason = path in unreadable ? "unreadable" : apart[path]
      if (reason == "" && there && new == "") reason = "unnameable"
      if (reason == "lfs" && old != "" && substr(old, 1, 6) == substr(new, 1, 6)) print "lfs\t" substr(old, 8) "\t" path
      else if (reason != "") print "omit\t" reason "\t" path
      else {
        if (old != "") print "before\t" old "\t" path
        if (new != "") print "after\t" new "\t" path
      }
    }
    list == "reasons" && !($2 in apart) { apart[$2] = $1 }
    list == "given" { given[$2] = $1 }
    list == "unreadable" { unreadable[$0] }
    list == "gone" { gone[$0] }
    list == "now" { now[$2] = $1 }
    list == "old" { judge($2, $1, !($2 in gone)) }
    list == "new" { judge($0, "", 1) }
  ' list=reasons "$scratch/reasons" list=given "$scratch/given" list=unreadable "$scratch/unreadable" \
    list=gone "$scratch/gone" list=now "$scratch/now" list=old "$scratch/old" list=new "$scratch/new"
}

judged() { awk -F '\t' -v kind="$1" '$1 == kind { print $2 "\t" $3 }' "$scratch/judged"; }

judge_lfs_files() {
  for line in $(judged lfs); do
    pointer=${line%%[!0-9a-f]*}
    name_file "${line#"$pointer"?}"
    matches_pointer "$pointer" || printf '%s\n' "${line#"$pointer"?}"
  done | labelled lfs
}

# A submodule is in the trees as its commit.
judge_submodules() {
  [ -s "$start/submodules" ] || [ -s "$scratch/added-links" ] || return 0
  cat "$start/submodules" "$scratch/added-links" >"$scratch/links"
  submodule_commits "$scratch/links" >"$scratch/links-now" || return
  {
    without "$start/submodules" "$scratch/links-now" | labelled before
    without "$scratch/links-now" "$start/submodules" | labelled after
  } >"$scratch/moved"
  cut -f 3 "$scratch/moved" >"$scratch/paths"
  excluded "$scratch/paths" /dev/null >"$scratch/unwanted" || return
  awk -F '\t' '!moved { out[$2]; print "omit\t" $0; next } !($3 in out)' "$scratch/unwanted" moved=1 "$scratch/moved"
}

tree_of() (
  export GIT_INDEX_FILE="$scratch/$1.index"
  judged "$1" | put_entries && git write-tree
)

# Leaves `after` empty, and lists the sizes in `weights`, if the changes are too large to read.
find_changes() {
  before=
  after=
  printf '\n%s' "$IN_ATTRIBUTES" >>"$scratch/git/info/attributes"
  GIT_INDEX_FILE=$start/index
  survey && find_added && find_reasons && hopeless >"$scratch/weights" || return
  [ ! -s "$scratch/weights" ] || return 0
  : >"$scratch/unreadable"
  sort_files && { read_again stored && read_again hashed --info-only; } >"$scratch/now" &&
    { compare && judge_submodules; } >"$scratch/judged" &&
    { judged omit && judge_lfs_files; } >>"$scratch/omitted" &&
    before=$(tree_of before) && after=$(tree_of after)
}
