#!/bin/sh
# What the file tools share. A failure's words follow "Cannot read PATH:".
. ./check.sh

fail() {
  printf '%s\n' "$1"
  exit 1
}

# Reading a pipe or a device might never end.
require_file() {
  [ -e "$file" ] || fail 'no such file or directory.'
  [ ! -d "$file" ] || fail 'it is a directory (a folder). List it with ls.'
  [ -f "$file" ] || fail 'it is a device, a pipe or a socket, not a regular file.'
  [ -r "$file" ] || fail 'permission denied.'
}

is_utf16() {
  case $(od -An -tx1 -N2 "$1") in *ff*fe* | *fe*ff*) return 0 ;; esac
  return 1
}

is_binary() {
  [ "$(head -c 8000 "$1" | tr -dc '\000' | wc -c)" -gt 0 ]
}

# Without iconv, the ASCII in the file can still be had.
from_utf16() {
  if command -v iconv >/dev/null; then
    iconv -c -f UTF-16 -t UTF-8 <"$1"
  else
    tail -c +3 "$1" | tr -d '\000'
  fi
}

as_utf8() {
  if is_utf16 "$1"; then from_utf16 "$1"; else cat <"$1"; fi
}

# Whether its lines end in a CR alone, as old Macs and some spreadsheets write them.
has_only_crs() {
  case $(as_utf8 "$1" | head -c 8000 | tr -dc '\r\n' | tr '\r\n' rn) in '' | *n*) return 1 ;; esac
} 2>/dev/null

as_lines() {
  if has_only_crs "$1"; then as_utf8 "$1" | tr '\r' '\n'; else as_utf8 "$1"; fi
}

# A back end may mangle bytes that are not UTF-8.
send_data() {
  echo data:
  base64
}
