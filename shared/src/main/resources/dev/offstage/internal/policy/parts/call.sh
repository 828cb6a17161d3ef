# shellcheck shell=sh disable=SC2154
# Reads a call, a JSON object with `tool_name` and `tool_input`, and judges it.

read_call() {
  call=$state/$$.json
  trap 'rm -f "$call" "$call.line"' EXIT
  tr -d '\r\n' >"$call" || refuse "Blocked: this call could not be saved for checking."
}

# Prints the tool's name and then its command, if that has no escape but \" and \\.
# With those two rewritten, every quote begins or ends a string, so records alternate between
# punctuation and strings. Depth is followed, since a tool's input may use any name as a key.
name_and_command() {
  sed 's/\\\\/\\u005c/g; s/\\"/\\u0022/g' "$call" | awk '
    BEGIN { RS = "\"" }
    NR % 2 {
      if (/^[ \t]*:/) key[depth] = last
      is_value = /^[ \t]*:[ \t]*$/
      depth += gsub(/[[{]/, "") - gsub(/[]}]/, "")
      next
    }
    { last = $0 }
    is_value && depth == 1 && key[1] == "tool_name" { name = $0 }
    is_value && depth == 2 && key[1] == "tool_input" && key[2] == "command" { command = $0 }
    END {
      if (depth || !(NR % 2)) exit
      rest = command
      gsub(/\\u00(5c|22)/, "", rest)
      print name
      print index(rest, "\\") ? "" : command
    }' | sed 's/\\u0022/"/g; s/\\u005c/\\/g'
}

needs_no_approval() {
  [ "$permissions" != all ] || return 0
  name_and_command | {
    read -r name && [ -n "$name" ] || refuse "Blocked: this call could not be read." 9
    for tool in $reading_tools; do
      [ "$name" != "$tool" ] || exit 0
    done
    [ "$name" = "$shell_tool" ] && grep -Eq -e "$allowed_commands"
  }
  case $? in 0) ;; 9) exit 2 ;; *) return 1 ;; esac
}
