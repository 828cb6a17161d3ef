package dev.offstage.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.local.LocalBackend;
import dev.offstage.internal.index.FileIndex;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.session.PollOptions;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnOptions;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlacementsTest {
  @TempDir Path home;

  @Test
  void aPollDuringALocalDeleteFindsNoSessionRatherThanHalfOfOne() {
    Backend local = new LocalBackend(new Environment(Map.of("OFFSTAGE_HOME", home.toString())));
    SessionService service = serviceOn(local);
    SessionOptions slow = SessionOptions.builder().sessionId("s").model("slow").build();
    NewTurn turn = new NewTurn("word ".repeat(600), TurnOptions.builder().build(), List.of());
    service.create("mock", slow, null, turn, Deadline.none());
    List<OffstageException> answers = new ArrayList<>();
    InvocationHandler pollBeforeRemoving =
        (proxy, method, arguments) -> {
          if (method.getName().equals("delete")) {
            answers.add(
                catchThrowableOfType(
                    OffstageException.class,
                    () -> service.poll("s", PollOptions.builder().build(), Deadline.none())));
          }
          return method.invoke(local, arguments);
        };
    Class<?>[] type = {Backend.class};
    Object watched = Proxy.newProxyInstance(getClass().getClassLoader(), type, pollBeforeRemoving);

    serviceOn((Backend) watched).delete("s", Deadline.none());

    assertThat(answers)
        .extracting(OffstageException::code)
        .containsExactly(ErrorCode.SESSION_NOT_FOUND);
    assertThat(home.resolve("sandboxes")).isEmptyDirectory();
  }

  private SessionService serviceOn(Backend sandboxes) {
    return new SessionService(
        new FileIndex(home.resolve("index")),
        sandboxes,
        Secrets.NONE,
        (assignment, deadline) -> {});
  }
}
