# shellcheck shell=sh disable=SC2154
# Prints the conversation's earlier turns, newest first. Run in the folder of turn number `number`.

# Sets `kind` for the turn in the folder $1. A command turn has no brief, and is `other`.
look_at_turn() {
  case $(head -c 26 "$1/stdin") in
    '{"version":1,"fresh":true,') kind=fresh ;;
    '{"version":1,"fresh":'* | '{"version":1,"prompt":'*) kind=continued ;;
    *) kind=other ;;
  esac
} 2>/dev/null

earlier_lines() {
  look_at_turn .
  while [ "$kind" != fresh ] && [ "$number" -gt 1 ]; do
    number=$((number - 1))
    read -r _ _ turn _ <"../../claims/$number" || break
    look_at_turn "../$turn"
    [ "$kind" != other ] || continue
    section earlier
    cat "../$turn/stdin"
    LC_ALL=C grep -E '^[{]"type":"(reply|result|error)"' "../$turn/log"
  done
} 2>/dev/null

# Past more than a worker would give the model whole, long lines lose their tools' part, so that they
# do not crowd out older turns. The quotes that it looks for cannot occur within a JSON string.
abridge() {
  LC_ALL=C awk '
    /^[{]"type":"re/ && length($0) > 2000 && (used += length($0)) > 1300000 {
      if (/^[{]"type":"reply"/) {
        $0 = substr($0, 1, index($0, "\",\"calls\":[")) ",\"abridged\":true}"
      } else {
        $0 = "{\"type\":\"result\",\"abridged\":true," \
          "\"text\":\"[This output is left out, to save room.]" substr($0, index($0, "\",\"id\":\""))
      }
    }
    { print }'
}
