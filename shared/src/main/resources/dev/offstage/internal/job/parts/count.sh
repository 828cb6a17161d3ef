# shellcheck shell=sh

# Sets `n` to the last of the files $1/1, $1/2 and so on, which have no gaps.
count() {
  n=${2:-0}
  for step in 4096 64 1; do
    while [ -e "$1/$((n + step))" ]; do n=$((n + step)); done
  done
}
