package dev.offstage.session;

import static dev.offstage.testkit.model.Step.say;
import static dev.offstage.testkit.model.Step.shell;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.internal.builtin.worker.Worker;
import dev.offstage.internal.session.StoredSession;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.sandbox.Permissions;
import dev.offstage.testkit.model.ScriptedModel;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The built-in agent's scripts, under every shell. */
@ParameterizedClass
@MethodSource("dev.offstage.session.Machine$Kind#available")
class BuiltinScriptsTest extends SessionFixture {
  @Parameter Machine.Kind kind;

  @Override
  Machine.Kind kind() {
    return kind;
  }

  @Test
  void anApprovedCommandRunsAndTheNextTurnRemembersItAndCanBeCancelled() {
    String id = create("builtin", options -> options.permissions(Permissions.ASK)).id();
    Session session = new StoredSession(id, machine, Deadline.none());
    try (ScriptedModel model =
        ScriptedModel.start(shell("echo é | tee f"), say("Done."), shell("rm f"))) {
      Environment settings =
          new Environment(
              Map.of("ANTHROPIC_API_KEY", "made-up", "ANTHROPIC_BASE_URL", model.url()));

      session.start("Write", turn("a"));
      Worker first = new Worker(machine, id, "a", settings::get);
      assertThat(first.run(Deadline.none())).isEqualTo(Worker.Outcome.WAITING);
      session.approve(requestIn(session), true, "Go \\n on");
      assertThat(first.run(Deadline.none())).isEqualTo(Worker.Outcome.ENDED);
      assertThat(drain(session))
          .anyMatch(event -> event instanceof Event.ToolEnd end && end.output().equals("é\n"))
          .anyMatch(
              event -> event instanceof Event.ApprovalResult r && "Go \\n on".equals(r.reason()))
          .endsWith(new Event.End(null));
      eventually(() -> !machine.exec("/bin/ps axeww").output().contains("." + id + ".a."));

      session.start("Remove", turn("b"));
      new Worker(machine, id, "b", settings::get).run(Deadline.none());
      String unanswered = requestIn(session);
      session.cancel();
      assertThat(drain(session))
          .contains(
              new Event.ApprovalResult(unanswered, false, "No answer came before the turn ended."))
          .endsWith(new Event.End("cancelled"));
      assertThat(model.turns().get(2).text())
          .containsSubsequence("Write", "é\n", "Done.", "Remove");
    }
  }

  private static String requestIn(Session session) {
    for (String cursor = PollOptions.START; ; ) {
      EventPage page = waitFrom(session, cursor);
      List<Event> requests =
          page.events().stream().filter(Event.ApprovalRequest.class::isInstance).toList();
      if (!requests.isEmpty()) {
        return ((Event.ApprovalRequest) requests.get(0)).id();
      }
      assertThat(page.running()).as("running after %s", page.events()).isTrue();
      cursor = page.cursor();
    }
  }
}
