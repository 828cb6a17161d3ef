package dev.offstage.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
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
  void pagesListEverySessionOnceThoughEachIsRemovedOnceSeen() {
    SessionIndex index = index();
    List<String> made = IntStream.range(0, 23).mapToObj(i -> session + "-" + i).toList();
    made.forEach(id -> index.putIfAbsent(id, "of-" + id, NONE));

    List<String> listed = new ArrayList<>();
    String cursor = null;
    do {
      SessionIndex.Page page = index.list(cursor, 5, NONE);
      assertThat(page.entries()).hasSizeBetween(page.cursor() == null ? 1 : 5, 5);
      for (SessionIndex.Entry entry : page.entries()) {
        if (entry.sessionId().startsWith(session)) {
          listed.add(entry.sessionId());
          index.remove(entry.sessionId(), entry.sandboxId(), NONE);
        }
      }
      cursor = page.cursor();
    } while (cursor != null);

    assertThat(listed).containsExactlyInAnyOrderElementsOf(made);
    assertThat(made).allMatch(id -> index.find(id, NONE).isEmpty());
  }

  @Test
  void aCursorThatNoListGaveIsRefused() {
    String good = new SessionIndex.Entry("abc", "x", null).cursor();

    for (String bad :
        List.of("", "start", "1", "../x", "100000000", good + "A", "2" + good.substring(1))) {
      assertThatThrownBy(() -> index().list(bad, 5, NONE))
          .hasMessageContaining("cursor is not one");
    }
  }

  @Test
  void idsThatDifferInCaseAreDifferentSessions() {
    index().putIfAbsent("a" + session, "lower", NONE);

    assertThat(index().putIfAbsent("A" + session, "upper", NONE)).isEqualTo("upper");
  }
}
