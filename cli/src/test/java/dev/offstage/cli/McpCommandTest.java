package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.terminal.Console;
import dev.offstage.internal.util.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** What the options open and close, read from what the server tells a model. No route is called. */
class McpCommandTest {
  private static final String[] GUARDED = {"command", "runEnv", "files"};

  private Workstation machine;
  private Path folder;

  @BeforeEach
  void setUp(@TempDir Path scratch) throws IOException {
    machine = new Workstation(scratch);
    folder = machine.project;
  }

  @Test
  void locallyAllIsClosedButTheCurrentFolder() throws IOException {
    assertThat(instructions())
        .contains("at most \"safe\"", machine.project + ".", "only the person");
    assertThat(offered()).doesNotContain(GUARDED);
    assertThat(offered("--permissions", "all"))
        .contains("files")
        .doesNotContain("command", "runEnv");
    assertThat(offered("--commands")).contains("command").doesNotContain("runEnv");
    assertThat(offered("--variables")).contains("runEnv").doesNotContain("command");
    assertThat(instructions("--approve")).doesNotContain("only the person");
  }

  @Test
  void aFolderThatHoldsTheHomeIsOpenOnlyByName() throws IOException {
    folder = machine.root;

    assertThat(instructions()).contains("work in: none.");
    assertThat(instructions("--folder", ".")).contains("work in: " + machine.root + ".");
    assertThatThrownBy(() -> instructions("--folder", "absent"))
        .hasMessageContaining("not a folder");
  }

  @Test
  void isolatedSandboxesAreOpenUntilThePersonClosesThem() throws IOException {
    machine.environment.put("OFFSTAGE_SANDBOX", "daytona");

    assertThat(offered()).contains(GUARDED);
    assertThat(offered("--no-commands")).contains("runEnv").doesNotContain("command");
    assertThat(offered("--permissions", "ask")).doesNotContain(GUARDED);
    assertThat(instructions("--permissions", "ask")).contains("only the person");
  }

  @Test
  void aDeploymentOnLoopbackIsAsClosedAsALocalSandbox() throws IOException {
    machine.environment.put("OFFSTAGE_URL", "http://localhost:1");
    machine.environment.put("OFFSTAGE_TOKEN", "made-up");

    assertThat(instructions()).contains("at most \"safe\"", "work in: none.");
    assertThat(offered()).doesNotContain(GUARDED);
  }

  private String instructions(String... options) throws IOException {
    return ask("initialize", options).path("instructions").asText();
  }

  private Iterable<String> offered(String... options) throws IOException {
    return ask("tools/list", options)
        .at("/tools/0/inputSchema/properties")
        .propertyStream()
        .map(entry -> entry.getKey())
        .toList();
  }

  private JsonNode ask(String method, String... options) throws IOException {
    byte[] request = ("{\"id\":1,\"method\":\"" + method + "\"}").getBytes(UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Console console = new Console(out, OutputStream.nullOutputStream(), Console.Screen.NONE);
    McpCommand command =
        new McpCommand(
            new Invocation(
                machine.environment, folder, new ByteArrayInputStream(request), console));
    new CommandLine(command).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(options);
    assertThat(command.run()).isZero();
    return Json.parse(out.toByteArray()).path("result");
  }
}
