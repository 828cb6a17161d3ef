# shellcheck shell=sh
# A hash of the path tells apart the sandboxes of one machine.

# Prints the value of each byte of $1. Some shells give those over 127 as negative.
bytes_of() {
  LC_ALL=C rest=$1
  while [ -n "$rest" ]; do
    printf '%d ' "'${rest%"${rest#?}"}"
    rest=${rest#?}
  done
}

sandbox_mark=0
for byte in $(bytes_of "$root"); do
  sandbox_mark=$(((sandbox_mark * 257 + (byte & 255)) % 9999999999971))
done
