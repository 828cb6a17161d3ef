package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.error.ErrorCode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An agent can rewrite every file in its sandbox. */
@Tag("slow")
class DamagedSessionTest extends SessionFixture {
  enum Damage {
    TRUNCATED,
    REPLACED,
    HUGE,
    NEWER;

    void applyTo(Path file) throws IOException {
      String text = read(file);
      switch (this) {
        case TRUNCATED -> Files.writeString(file, text.substring(0, 9));
        case REPLACED -> Files.writeString(file, "x".repeat(5000));
        case NEWER -> Files.writeString(file, text.replaceFirst("^1 |(?<=\"version\":)1", "2 "));
        case HUGE -> {
          try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(9);
            sparse.setLength(4L << 30);
          }
        }
      }
    }
  }

  static Stream<Arguments> damagedFiles() {
    return Stream.of(
            "session.json", "state.json", "context.json", "turns/first/claim", "turns/first/exit")
        .flatMap(file -> Stream.of(Damage.values()).map(damage -> Arguments.of(file, damage)));
  }

  @ParameterizedTest
  @MethodSource("damagedFiles")
  void aDamagedRecordIsNamedAndDeleteStillWorks(String file, Damage damage) throws IOException {
    Session session = mock();
    run(session, "one");

    damage.applyTo(fileOf(session, file));

    String words = damage == Damage.NEWER ? "newer" : "damaged";
    assertFails(ErrorCode.SESSION_CORRUPT, words, () -> session.start("two"));
    if (!file.equals("context.json")) {
      for (Runnable call :
          List.<Runnable>of(session::getEvents, session::status, session::cancel)) {
        assertFails(ErrorCode.SESSION_CORRUPT, words, call::run);
      }
    }
    session.delete();
    assertThat(fileOf(session, "")).doesNotExist();
  }

  @Test
  void lostClaimsDoNotLetATurnRunAgain() {
    Session session = mock();
    run(session, "one");

    machine.exec("rm -r .offstage/sessions/*/claims/1 .offstage/sessions/*/turns/first");

    assertFails(
        ErrorCode.SESSION_CORRUPT, "turn record", () -> session.start("one", turn("first")));
  }

  @Test
  void aLogThatWasCutShortIsNotTakenForTheWholeStream() throws IOException {
    Session session = mock();
    run(session, "one two three");

    Damage.TRUNCATED.applyTo(fileOf(session, "turns/first/log"));

    assertFails(ErrorCode.SESSION_CORRUPT, "log", session::getEvents);
  }

  @Test
  void aDamagedSharedCursorLeavesOtherCursorsWorking() throws IOException {
    Session session = mock();
    run(session, "one");
    session.getEvents();

    Damage.REPLACED.applyTo(fileOf(session, "turns/first/cursors/1"));

    assertFails(ErrorCode.SESSION_CORRUPT, "shared cursor", session::getEvents);
    assertThat(text(drain(session))).isEqualTo("one");
  }

  @Test
  void deleteEndsARunningTurnWhoseFilesAreGone() {
    Session session = agent("init; mark agent $$; exec sleep 600");
    Turn turn = session.start("go");
    long agent = pid("agent");

    machine.exec("rm -r .offstage/sessions/*/*");
    session.delete();

    assertThat(List.of(agent, turn.pid())).noneMatch(this::lives);
  }
}
