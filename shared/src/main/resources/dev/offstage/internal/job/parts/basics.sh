# shellcheck shell=sh
root=$HOME/.offstage/sessions

# A reply is a list of sections, headed as `head` heads its files.
section() { printf '\n==> %s <==\n' "$1"; }

# Ends the reply, so that one cut short is never taken for a whole one.
reply() {
  section "$1"
  section end
  exit 0
}
