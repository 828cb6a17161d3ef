package dev.offstage.event;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolNamesTest {
  @ParameterizedTest
  @CsvSource({
    "run_shell_command, shell, Bash",
    "read_file, read, Read",
    "Write, write, Write",
    "replace, edit, Edit",
    "Glob, glob, Glob",
    "grep_search, grep, Grep",
    "Agent, task, Task",
    "todowrite, todo, TodoWrite",
    "web_fetch, fetch, WebFetch",
    "mcp__Notes__Search, mcp__Notes__Search, mcp__Notes__Search"
  })
  void everyAgentsNameHasOneCanonicalAndOneDisplayForm(
      String name, String canonical, String shown) {
    assertThat(ToolNames.normalize(name)).isEqualTo(canonical);
    assertThat(ToolNames.display(canonical)).isEqualTo(shown);
  }
}
