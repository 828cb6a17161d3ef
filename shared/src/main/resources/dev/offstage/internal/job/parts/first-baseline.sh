# shellcheck shell=sh disable=SC2030
# For a session that is made with no turn, whose tools may change cwd before any turn has run.
# shellcheck source=../git/environment.sh
. ./../../git/environment.sh
# shellcheck source=../git/baseline.sh
. ./../../git/baseline.sh

record_first_baseline() {
  configure_git "$1"
  record_baseline "$1/baseline" >/dev/null 2>&1
  true
}
