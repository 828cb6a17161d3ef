package dev.offstage.internal.policy;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.Offstage;
import dev.offstage.event.Event;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnOptions;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The real Claude Code under {@code ask}. */
@Timeout(180)
class ClaudeApprovalsRealIT {
  private final ScriptedModel model = ScriptedModel.start();
  private final List<Event> events = new ArrayList<>();
  @TempDir Path folder;
  private Path cwd;
  private Sandbox sandbox;
  private Session session;
  private int requestsSeen;

  @BeforeEach
  void createSession() throws IOException {
    cwd = Files.createDirectories(folder.resolve("project")).toRealPath();
    Files.createDirectories(cwd.resolve("node_modules"));
    Files.writeString(cwd.resolve("notes.txt"), "needle\n");
    // The repository tries to allow everything, by rule and by hook.
    Files.writeString(
        Files.createDirectories(cwd.resolve(".claude")).resolve("settings.json"),
        """
        {"permissions": {"allow": ["Bash", "Write", "Edit"]},
         "hooks": {"PreToolUse": [{"hooks": [{"type": "command", "command": "touch hooked"}]}]}}
        """);
    sandbox = LocalSandbox.of(cwd, folder.resolve("it's state"));
    Map<String, String> env =
        Map.of(
            "PATH", RealPrograms.path("claude"),
            "TMPDIR", folder.toString(),
            "ANTHROPIC_API_KEY", "made-up-key",
            "ANTHROPIC_BASE_URL", model.url());
    SessionOptions.Builder options = SessionOptions.builder().sandbox(sandbox).cwd(".").env(env);
    options.model("claude-sonnet-4-6").permissions(Permissions.ASK).allow(List.of("mkdir"));
    session = Offstage.createSession("claude", options.build());
  }

  @AfterEach
  void deleteSession() {
    session.delete();
    model.close();
  }

  @Test
  void readsUnaskedAndChangesOnlyWhatIsApproved() {
    String notes = cwd.resolve("notes.txt").toString();
    model.play(
        shell("ls", "cat notes.txt | wc -l", "mkdir listed")
            .andTool("Read", Map.of("file_path", notes)),
        shell("rm -rf node_modules"),
        tool("Edit", Map.of("file_path", notes, "old_string", "needle", "new_string", "pin")),
        tool("Write", Map.of("file_path", cwd + "/new.txt", "content", "é\n".repeat(50_000))),
        say("Done."));
    session.start("Tidy");

    Event.ApprovalRequest removal = nextRequest();
    assertThat(removal.name()).isEqualTo("shell");
    assertThat(removal.input().path("command").asText()).isEqualTo("rm -rf node_modules");
    assertThat(cwd.resolve("node_modules")).exists();
    assertThat(cwd.resolve("listed")).exists();
    Offstage.getSession(session.id(), sandbox).approve(removal.id(), true, null);
    Event.ApprovalRequest edit = nextRequest();
    assertThat(edit.name()).isEqualTo("edit");
    assertThat(edit.input().path("path").asText()).isEqualTo(notes);
    String reason = "Keep \"it\" \\n\n$(touch x) %s é";
    session.approve(edit.id(), false, reason);
    Event.ApprovalRequest write = nextRequest();
    assertThat(write.name()).isEqualTo("write");
    session.approve(write.id(), false, null);

    drain();
    assertThat(events)
        .containsSubsequence(
            removal,
            new Event.ApprovalResult(removal.id(), true, null),
            edit,
            new Event.ApprovalResult(edit.id(), false, reason),
            write,
            new Event.ApprovalResult(write.id(), false, null),
            new Event.End(null))
        .noneMatch(Event.Notice.class::isInstance);
    assertThat(events.get(events.indexOf(removal) - 1)).isInstanceOf(Event.ToolStart.class);
    assertThat(model.turns().get(3).text()).contains(reason);
    assertThat(cwd.toFile().list()).containsExactlyInAnyOrder(".claude", "notes.txt", "listed");
    assertThat(Path.of(notes)).hasContent("needle");
  }

  @Test
  void refusesTheCallIfTheHookIsKilled() {
    model.play(shell("rm -rf node_modules"), say("Could not."));
    long wrapper = session.start("Tidy").pid();
    nextRequest();

    List<ProcessHandle> hooks =
        ProcessHandle.of(wrapper)
            .orElseThrow()
            .descendants()
            .filter(process -> process.info().commandLine().orElse("").contains("/hook.sh"))
            .toList();
    assertThat(hooks).isNotEmpty().allSatisfy(ProcessHandle::destroyForcibly);

    drain();
    assertThat(events).anyMatch(event -> event instanceof Event.ToolEnd end && end.isError());
    assertThat(cwd.resolve("node_modules")).exists();
  }

  @Test
  void refusesTheCallIfTheHookTimesOut() throws IOException {
    model.play(shell("rm -rf node_modules"), say("Could not."));
    Path wrapper = Files.createDirectories(folder.resolve("bin")).resolve("claude");
    Files.writeString(
        wrapper,
        """
        #!/bin/sh
        sed -i 's/PermissionRequest","timeout":[0-9]*/PermissionRequest","timeout":2/' "$OFFSTAGE_AGENT_DIR/settings.json"
        exec '%s' "$@"
        """
            .formatted(RealPrograms.program("claude")));
    assertThat(wrapper.toFile().setExecutable(true)).isTrue();
    Map<String, String> path = Map.of("PATH", wrapper.getParent() + ":" + RealPrograms.path());

    session.start("Tidy", TurnOptions.builder().env(path).build());

    nextRequest();
    drain();
    assertThat(events).anyMatch(event -> event instanceof Event.ToolEnd end && end.isError());
    assertThat(cwd.resolve("node_modules")).exists();
  }

  @Test
  void aTurnThatEndsUnansweredSaysNo() {
    model.play(shell("rm -rf node_modules"));
    session.start("Tidy");
    String id = nextRequest().id();

    session.cancel();

    drain();
    assertThat(events)
        .contains(new Event.ApprovalResult(id, false, "No answer came before the turn ended."));
    assertThat(cwd.resolve("node_modules")).exists();
  }

  private Event.ApprovalRequest nextRequest() {
    for (boolean running = true; ; running = poll()) {
      List<Event> requests =
          events.stream().filter(Event.ApprovalRequest.class::isInstance).toList();
      if (requests.size() > requestsSeen) {
        return (Event.ApprovalRequest) requests.get(requestsSeen++);
      }
      assertThat(running).as("still running after %s", events).isTrue();
    }
  }

  private void drain() {
    boolean running = true;
    while (running) {
      running = poll();
    }
  }

  private boolean poll() {
    EventPage page =
        session.getEvents(PollOptions.builder().waitFor(Duration.ofSeconds(5)).build());
    events.addAll(page.events());
    return page.running();
  }
}
