package dev.offstage.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.offstage.cli.support.Hints;
import dev.offstage.cli.terminal.Console;
import dev.offstage.event.Event;
import dev.offstage.internal.util.Json;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class ApprovalPromptTest {
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
  private final Console console =
      new Console(screen, screen, new Console.Screen(true, true, false, false));
  private final List<String> answers = new CopyOnWriteArrayList<>();

  @Test
  void requestsAreAskedInTurnAndOnlyAClearAnswerCounts() {
    ApprovalPrompt approvals = typing("\nmaybe\nY\nno, use make clean\n");

    approvals.see(request("a", "rm a"));
    approvals.see(request("b", "rm b"));
    approvals.askNext();

    eventually(() -> answers.size() == 2);
    assertThat(answers).containsExactly("a true null", "b false use make clean");
    assertThat(screen.toString(UTF_8))
        .containsSubsequence("rm a", ApprovalPrompt.QUESTION, "rm b", ApprovalPrompt.QUESTION);
  }

  @Test
  void alwaysAnswersForThatToolAndNoOther() {
    ApprovalPrompt approvals = typing("a\nn\n");

    approvals.see(new Event.ApprovalRequest("a", "edit", Json.object(), false));
    approvals.see(request("b", "rm b"));
    approvals.see(new Event.ApprovalRequest("c", "edit", Json.object(), false));
    approvals.askNext();

    eventually(() -> answers.size() == 3);
    assertThat(answers).containsExactly("a true null", "b false null", "c true null");
    assertThat(screen.toString(UTF_8)).containsOnlyOnce("Edit needs approval");
  }

  @Test
  void aRequestThatHasItsAnswerIsNotAsked() {
    ApprovalPrompt approvals = typing("y\n");

    approvals.see(request("a", "rm a"));
    approvals.see(new Event.ApprovalResult("a", true, null));
    approvals.askNext();

    assertThat(screen.toString(UTF_8)).isEmpty();
  }

  @Test
  void anAnswerFromElsewhereWithdrawsTheQuestion() throws Exception {
    try (PipedOutputStream keys = new PipedOutputStream()) {
      ApprovalPrompt approvals = reading(new PipedInputStream(keys));
      approvals.see(request("a", "rm a"));
      approvals.askNext();

      approvals.see(new Event.ApprovalResult("a", false, null));
      approvals.see(request("b", "rm b"));
      approvals.askNext();
      keys.write("y\n".getBytes(UTF_8));
      keys.flush();

      eventually(() -> !answers.isEmpty());
      assertThat(answers).containsExactly("b true null");
    }
  }

  @Test
  void withNoTerminalItSaysOnceHowToAnswer() {
    ApprovalPrompt approvals = approvals(Optional.empty());

    approvals.see(request("a; rm x", "rm a"));
    approvals.askNext();
    approvals.askNext();

    assertThat(screen.toString(UTF_8)).containsOnlyOnce("offstage approve s1 'a; rm x' --deny");
    assertThat(answers).isEmpty();
  }

  @Test
  void theEndOfInputIsNoAnswer() {
    ApprovalPrompt approvals = typing("");

    approvals.see(request("a", "rm a"));
    approvals.askNext();

    eventually(() -> screen.toString(UTF_8).contains("offstage approve s1 a"));
    assertThat(answers).isEmpty();
  }

  @Test
  void theWholeCommandIsShownAndNoneOfItCanHide() {
    String padding = "x".repeat(5000);

    assertThat(ApprovalPrompt.describe(request("a", "ls " + padding + "\nrm -r /\r\033[Kls")))
        .isEqualTo(
            "Bash needs approval:\n  | command: ls " + padding + "\n  | rm -r /\\r\\u{1b}[Kls");
    assertThat(
            ApprovalPrompt.describe(new Event.ApprovalRequest("a", "write", Json.object(), true)))
        .contains("only part");
  }

  private ApprovalPrompt typing(String keys) {
    return reading(new ByteArrayInputStream(keys.getBytes(UTF_8)));
  }

  private ApprovalPrompt reading(InputStream keys) {
    return approvals(
        Optional.of(new Keyboard(new BufferedReader(new InputStreamReader(keys, UTF_8)), console)));
  }

  private ApprovalPrompt approvals(Optional<Keyboard> keyboard) {
    return new ApprovalPrompt(
        console,
        id -> new Hints(Optional.empty()).howToAnswer("s1", id),
        () -> keyboard,
        (id, allow, reason) -> answers.add(id + " " + allow + " " + reason));
  }

  private static Event.ApprovalRequest request(String id, String command) {
    return new Event.ApprovalRequest(id, "shell", Json.object().put("command", command), false);
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(30)).until(condition);
  }
}
