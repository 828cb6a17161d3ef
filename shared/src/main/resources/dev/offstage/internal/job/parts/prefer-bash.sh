# shellcheck shell=sh
# Forks are what waiting costs, and bash can wait without them.
# shellcheck disable=SC3028
if [ -z "$BASH_VERSION" ] && command -v bash >/dev/null; then exec bash -c "$IN_SCRIPT"; fi
