# shellcheck shell=sh

# Goose takes hooks only from a plugin in its own folders, so it gets a root in the turn's folder.
# That has the user's plugins, settings and conversations, and nothing of ours goes among them.
# Their config switches a plugin off by its path, which a link would change, so that is left out.
prepare_is_state() {
  [ "$1" = config.yaml ] ||
    grep -s -A 1 -F "$prepare_agents/plugins/$1:" "$prepare_config/config.yaml" | grep -q 'enabled: false'
}
if [ -n "${GOOSE_PATH_ROOT:-}" ]; then
  prepare_config=$GOOSE_PATH_ROOT/config prepare_data=$GOOSE_PATH_ROOT/data prepare_agents=$GOOSE_PATH_ROOT/.agents
else
  prepare_config=${XDG_CONFIG_HOME:-$HOME/.config}/goose
  prepare_data=${XDG_DATA_HOME:-$HOME/.local/share}/goose
  prepare_agents=$HOME/.agents
fi
export GOOSE_PATH_ROOT="$OFFSTAGE_TURN_DIR/goose"

# A project can switch a plugin off, or replace it, by its name, so ours has one it cannot know.
prepare_name=offstage-$(od -An -N8 -tx1 /dev/urandom | tr -dc 0-9a-f)
prepare_plugin=$GOOSE_PATH_ROOT/.agents/plugins/$prepare_name
mkdir -p "$prepare_plugin/hooks" "$prepare_data" &&
  ln -s "$prepare_data" "$GOOSE_PATH_ROOT/data" &&
  cp "$OFFSTAGE_AGENT_DIR/hooks.json" "$prepare_plugin/hooks/" &&
  echo "{\"name\":\"$prepare_name\",\"version\":\"1.0.0\",\"description\":\"The checkpoint\"}" \
    >"$prepare_plugin/plugin.json" || exit 1
prepare_mirror "$prepare_agents/plugins" "$GOOSE_PATH_ROOT/.agents/plugins"
prepare_mirror "$prepare_agents" "$GOOSE_PATH_ROOT/.agents"
prepare_mirror "$prepare_config" "$GOOSE_PATH_ROOT/config"
[ ! -f "$prepare_config/.goosehints" ] || ln -s "$prepare_config/.goosehints" "$GOOSE_PATH_ROOT/config/"
# Goose writes to its config.yaml, so the user's is only read, as the last of the added files.
export GOOSE_ADDITIONAL_CONFIG_FILES="$GOOSE_ADDITIONAL_CONFIG_FILES:$prepare_config/config.yaml"
