package dev.offstage.internal.builtin.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.Effort;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.model.ScriptedModel;
import dev.offstage.tool.Workspace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Asks a scripted server, with short pauses between attempts. */
@Execution(ExecutionMode.CONCURRENT)
@Timeout(120)
abstract class WithModelServer {
  static final String CHAT = "openai/gpt-x";
  static final String RESPONSES = "openai/gpt-5.6";
  static final ModelMessage HI = new ModelMessage.User("Hi");

  final ScriptedModel server = ScriptedModel.start();
  final List<String> retries = new ArrayList<>();
  Effort effort;
  @TempDir Path folder;

  @AfterEach
  void stopServer() {
    server.close();
  }

  TurnFailure failure(String model) throws InterruptedException {
    Progress outcome = outcome(model, HI);
    return outcome instanceof Progress.Failed failed
        ? failed.failure()
        : ((Progress.Finished) outcome).stoppedShort();
  }

  void answerFirstWith(String... events) {
    byte[] body = ("data: " + String.join("\r\n\r\ndata:", events)).getBytes(UTF_8);
    server.traffic().inject(1, new Fault.Answer(Reply.of(200, "text/event-stream", body)));
  }

  ModelMessage.Reply reply(String model, ModelMessage... messages) throws InterruptedException {
    return ((Progress.Finished) outcome(model, messages)).reply();
  }

  Progress outcome(String model, ModelMessage... messages) throws InterruptedException {
    Map<String, String> settings =
        Map.of(
            "ANTHROPIC_API_KEY",
            "made-up-key",
            "OPENAI_API_KEY",
            "made-up-key",
            "ANTHROPIC_BASE_URL",
            server.url() + "/",
            "OPENAI_BASE_URL",
            server.url());
    Workspace workspace = Workspace.of(LocalSandbox.of(folder, folder));
    Prompt prompt = new Prompt("Be brief.", List.of(messages), workspace.tools(), effort);
    Retries quick =
        new Retries(
            Duration.ofMillis(2), Duration.ofMillis(10), Deadline.after(Duration.ofMinutes(1)));
    try (Completion completion =
        Model.named(model, new Environment(settings)::get).complete(prompt, quick)) {
      while (true) {
        for (Progress progress : completion.await(Duration.ofSeconds(1))) {
          if (progress instanceof Progress.Retry retry) {
            retries.add(retry.notice());
          } else if (progress instanceof Progress.Finished || progress instanceof Progress.Failed) {
            return progress;
          }
        }
      }
    }
  }
}
