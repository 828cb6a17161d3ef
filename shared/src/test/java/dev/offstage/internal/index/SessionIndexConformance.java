package dev.offstage.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** What every index does. */
abstract class SessionIndexConformance {
  static final Deadline NONE = Deadline.none();

  final String session = Ids.random();

  /** A new index on the same store each time, as another process would have. */
  abstract SessionIndex index();

  @Test
  void anUnknownSessionHasNoSandbox() {
    assertThat(index().find(session, NONE)).isEmpty();
  }

  @Test
  void theFirstSandboxIsKeptAndEveryoneIsToldSo() {
    assertThat(index().putIfAbsent(session, "first", NONE)).isEqualTo("first");
    assertThat(index().putIfAbsent(session, "first", NONE)).isEqualTo("first");
    assertThat(index().putIfAbsent(session, "second", NONE)).isEqualTo("first");
    assertThat(index().find(session, NONE)).contains("first");
  }

  @Test
  void racingWritersAgreeOnOneSandbox() throws Exception {
    List<Callable<String>> writers = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      SessionIndex index = index();
      String sandbox = "sandbox-" + i;
      writers.add(() -> index.putIfAbsent(session, sandbox, NONE));
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<String> answer : threads.invokeAll(writers)) {
        assertThat(index().find(session, NONE)).contains(answer.get());
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void removingTwiceForgetsTheSession() {
    index().putIfAbsent(session, "sandbox", NONE);

    index().remove(session, "sandbox", NONE);
    index().remove(session, "sandbox", NONE);

    assertThat(index().find(session, NONE)).isEmpty();
  }

  @Test
  void aLateRemoveLeavesASessionThatWasMadeAgain() {
    index().putIfAbsent(session, "old", NONE);
    index().remove(session, "old", NONE);
    index().putIfAbsent(session, "new", NONE);

    index().remove(session, "old", NONE);

    assertThat(index().find(session, NONE)).contains("new");
  }

  @Test
  void idsThatDifferInCaseAreDifferentSessions() {
    index().putIfAbsent("a" + session, "lower", NONE);

    assertThat(index().putIfAbsent("A" + session, "upper", NONE)).isEqualTo("upper");
  }
}
