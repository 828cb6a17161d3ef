package dev.offstage.internal.builtin.worker;

import static dev.offstage.internal.builtin.worker.Stage.liveOutput;
import static dev.offstage.internal.builtin.worker.Stage.only;
import static dev.offstage.internal.builtin.worker.Stage.outputs;
import static dev.offstage.internal.builtin.worker.Stage.words;
import static dev.offstage.testkit.model.Step.error;
import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static dev.offstage.testkit.model.Step.think;
import static dev.offstage.testkit.model.Step.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.event.RunPhase;
import dev.offstage.event.StopReason;
import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Message;
import dev.offstage.session.TurnOptions;
import dev.offstage.testkit.model.ModelRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BuiltinAgentTest extends OnStage {
  @ParameterizedTest
  @CsvSource({
    "LOCAL, anthropic/claude-x, claude-x, /v1/messages",
    "DAYTONA, openai/gpt-x, gpt-x, /v1/chat/completions",
    "LOCAL, openai/gpt-5.6, gpt-5.6, /v1/responses"
  })
  void readsGrepsAndListsButIsBlockedFromRemoving(
      Stage.BackEnd backEnd, String model, String sentModel, String path) throws IOException {
    open(backEnd);
    write("notes.txt", "alpha\nneedle\n");
    Path dependency = write("node_modules/left-pad.js", "");
    stage.model.play(
        think("Look ", "first.")
            .andSay("Looking", ". ")
            .andTool("read", Map.of("path", "notes.txt")),
        tool("grep", Map.of("pattern", "need+le")),
        shell("ls", "rm -rf node_modules"),
        say("All ", "done."));

    stage.create(
        "Tidy", o -> o.model(model).permissions(Permissions.SAFE).systemPrompt("Be kind."));
    List<Event> events = stage.drain();

    assertThat(only(Event.ToolStart.class, events))
        .extracting(Event.ToolStart::name)
        .containsExactly("read", "grep", "shell", "shell");
    List<String> outputs = outputs(events);
    assertThat(outputs.get(0)).contains("2: needle");
    assertThat(outputs.get(1)).contains("notes.txt:2:needle");
    assertThat(outputs.get(2)).isEqualTo("node_modules\nnotes.txt\n");
    assertThat(outputs.get(3)).startsWith("Blocked: `rm -rf node_modules`");
    assertThat(dependency).exists();
    assertThat(stage.lastRequest()).contains(outputs);
    assertThat(
            only(Event.Reasoning.class, events).stream()
                .map(Event.Reasoning::text)
                .reduce("", String::concat))
        .isEqualTo("Look first.");
    assertThat(words(events)).isEqualTo("Looking. All done.");
    assertThat(events)
        .startsWith(new Event.Session(stage.id))
        .endsWith(new Event.Usage(400, 80, null, null), new Event.End(null));
    assertThat(stage.status().text()).isEqualTo("All done.");
    ModelRequest request = stage.model.turns().get(0);
    assertThat(request.path()).isEqualTo(path);
    assertThat(request.model()).isEqualTo(sentModel);
    assertThat(request.key()).isEqualTo(stage.key);
    assertThat(request.tools()).containsOnlyKeys("read", "grep", "bash", "write", "edit");
    assertThat(request.system())
        .contains(stage.sandbox().type() + " sandbox", stage.cwd.toString(), "Be kind.");
  }

  @ParameterizedTest
  @EnumSource
  void showsOutputWhileACommandRunsAndKeepsTheKeyOutOfTheSandbox(Stage.BackEnd backEnd)
      throws IOException {
    open(backEnd);
    stage.model.play(
        // The two bytes of one character come apart.
        shell(
            "printf 'caf\\303'; until [ -e go ]; do sleep 0.1; done; printf '\\251 %s' \"$A$B $HOME\""),
        error(401, "Bad key " + stage.key));
    stage.create(
        "Go",
        o -> o.permissions(Permissions.ALL).env(Map.of("A", "a", "HOME", "/no/such/home")),
        TurnOptions.builder().env(Map.of("B", "b")));

    assertThat(liveOutput(stage.eventsUntil(Event.ToolDelta.class::isInstance))).isEqualTo("caf");
    String processes = stage.sandbox().exec("ps axeww | grep -F " + stage.id).output();
    assertThat(processes).contains("agent.sh", "B=b").doesNotContain(stage.key);
    assertThat(filesWith("until [ -e go ]")).isNotEmpty();
    assertThat(filesWith(stage.key)).isEmpty();
    write("go", "");

    List<Event> events = stage.drain();
    assertThat(liveOutput(events)).isEqualTo("café ab /no/such/home");
    assertThat(outputs(events)).containsExactly("café ab /no/such/home");
    assertThat(stage.status().error()).contains("401", "ANTHROPIC_API_KEY", "Bad key [key]");
    assertThat(filesWith(stage.key)).isEmpty();
  }

  private String filesWith(String text) {
    return stage
        .sandbox()
        .exec("find \"$HOME\" -type f -exec grep -lsF '" + text + "' {} + 2>/dev/null")
        .output();
  }

  @Test
  void remembersEarlierTurnsEvenOneThatWasCancelledInACommand() throws IOException {
    openLocal();
    stage.model.play(say("Noted."), shell("echo $$; exec sleep 300"), say("It was teal."));
    List<Message> history = List.of(new Message("system", "Be terse."), new Message("user", "Hi"));
    stage.create(
        "I like teal", o -> o.permissions(Permissions.ALL), TurnOptions.builder().history(history));
    stage.drain();
    stage.next("Sleep");
    String pid = liveOutput(stage.eventsUntil(Event.ToolDelta.class::isInstance)).strip();

    stage.service.cancel(stage.id, null, Deadline.none());

    assertThat(stage.drain()).endsWith(new Event.End("cancelled"));
    assertThat(stage.sandbox().exec("ps -o stat= -p " + pid).output().strip()).matches("(Z.*)?");
    assertThat(stage.workers.get(1).join()).isEqualTo(Worker.Outcome.ENDED);
    stage.next("Which colour?");
    assertThat(stage.drain()).endsWith(new Event.Usage(100, 20, null, null), new Event.End(null));
    assertThat(stage.model.turns().get(0).system()).contains("Be terse.");
    assertThat(stage.lastRequest())
        .containsSubsequence(
            "Hi", "I like teal", "Noted.", "Sleep", "sleep 300", "ended before", "Which colour?");
  }

  @Test
  void writesAndEditsALargeFileAndIsToldOfBadCalls() throws IOException {
    openLocal();
    String text = "it's \"$HOME\" é\n".repeat(20_000);
    stage.model.play(
        tool("write", Map.of("path", "a/big.txt", "content", text + "old"))
            .andTool("edit", Map.of("path", "a/big.txt", "old_string", "old", "new_string", "new"))
            .andTool("read", Map.of("file", "a"))
            .andTool("browse", Map.of())
            .andTool("bash", Map.of("command", "echo \0")),
        say("Done."));

    stage.create("Write", o -> o.permissions(Permissions.ALL));

    List<Event.ToolEnd> ends = only(Event.ToolEnd.class, stage.drain());
    assertThat(ends)
        .extracting(Event.ToolEnd::isError)
        .containsExactly(false, false, true, true, true);
    assertThat(ends.get(2).output()).contains("path");
    assertThat(ends.get(3).output()).contains("no tool \"browse\"");
    assertThat(Files.readString(stage.cwd.resolve("a/big.txt"))).isEqualTo(text + "new");
    assertThat(stage.status().runPhase()).isEqualTo(RunPhase.COMPLETED);
  }

  @Test
  void endsWithAnErrorAtTheStepLimit() throws IOException {
    openLocal();
    stage.model.play(shell("rm x").always());

    stage.create("Loop", o -> o.maxSteps(2));

    assertThat(outputs(stage.drain())).hasSize(2);
    assertThat(stage.model.turns()).hasSize(2);
    assertThat(stage.status().runPhase()).isEqualTo(RunPhase.FAILED);
    assertThat(stage.status().error()).contains("maxSteps is 2");
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.STEP_LIMIT);
  }

  @Test
  void takesNeitherKeyNorAddressFromTheRequest() throws IOException {
    openLocal();
    stage.settings.remove("OPENAI_API_KEY");
    Map<String, String> own = Map.of("OPENAI_API_KEY", "k", "OPENAI_BASE_URL", stage.model.url());

    stage.create("Hi", o -> o.model("openai/gpt-x").env(own), TurnOptions.builder().env(own));

    stage.drain();
    assertThat(stage.status().runPhase()).isEqualTo(RunPhase.FAILED);
    assertThat(stage.status().error()).contains("set OPENAI_API_KEY");
    assertThat(stage.status().stopReason()).isEqualTo(StopReason.UNAUTHORIZED);
    assertThat(stage.model.requests()).isEmpty();
  }
}
