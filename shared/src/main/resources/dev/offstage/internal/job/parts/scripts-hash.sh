# shellcheck shell=sh
section scripts
cat "$dir/poll.sh" "$dir/run.sh" "$dir/wait.sh" "$dir/wrapper.sh" 2>/dev/null | { sha256sum || shasum -a 256; } 2>/dev/null
