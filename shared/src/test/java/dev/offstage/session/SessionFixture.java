package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.offstage.Offstage;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.event.Event;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.util.Deadline;
import dev.offstage.sandbox.Command;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Sessions on a {@link Machine}, with a shell script standing in for Claude Code. */
@Execution(ExecutionMode.CONCURRENT)
@Timeout(180)
abstract class SessionFixture {
  /** Shell functions that print Claude Code's lines, and `mark`, which saves a pid by name. */
  static final String FAKE_CLAUDE =
      """
      [ "$1" != --version ] || { echo '99.0.0 (Claude Code)'; exit; }
      init() { echo '{"type":"system","subtype":"init","session_id":"conversation-1"}'; }
      say() {
        printf '{"type":"stream_event","event":{"type":"content_block_delta","delta":{"type":"text_delta","text":"%s"}}}\\n' "$1"
      }
      result() { echo '{"type":"result","subtype":"success","is_error":false}'; }
      mark() { echo "$2" >"$HOME/$1.new" && mv "$HOME/$1.new" "$HOME/$1.pid"; }
      hold() { until [ -e "$HOME/$1" ]; do sleep 0.1; done; }
      """;

  @TempDir Path folder;
  Machine machine;

  Machine.Kind kind() {
    return Machine.Kind.available().get(0);
  }

  @BeforeEach
  void makeMachine() throws IOException {
    machine = new Machine(kind(), folder);
  }

  @AfterEach
  void endEveryProcess() {
    Jobs.endAll(machine, Deadline.none());
    machine.removeTools();
  }

  Session mock() {
    return create("mock", options -> options);
  }

  /** A session whose agent is this script. Its first argument is the turn's prompt. */
  Session agent(String script) {
    machine.install("claude", FAKE_CLAUDE + "prompt=$(cat)\n" + script);
    return claude(options -> options);
  }

  Session claude(UnaryOperator<SessionOptions.Builder> more) {
    return create(
        "claude", options -> more.apply(options.env(Map.of("ANTHROPIC_API_KEY", "made-up"))));
  }

  Session create(String provider, UnaryOperator<SessionOptions.Builder> more) {
    return Offstage.createSession(
        provider, more.apply(SessionOptions.builder().sandbox(machine)).build());
  }

  static TurnOptions turn(String id) {
    return TurnOptions.builder().turnId(id).build();
  }

  /** Every event of the latest turn, once it has ended. */
  static List<Event> drain(Session session) {
    List<Event> events = new ArrayList<>();
    for (String cursor = PollOptions.START; ; ) {
      EventPage page = waitFrom(session, cursor);
      events.addAll(page.events());
      cursor = page.cursor();
      if (!page.running()) {
        assertThat(
                events.stream()
                    .filter(e -> e instanceof Event.End || e instanceof Event.AgentCrashed))
            .containsExactly(last(events));
        return events;
      }
    }
  }

  static EventPage waitFrom(Session session, String cursor) {
    return session.getEvents(
        PollOptions.builder().cursor(cursor).waitFor(Duration.ofSeconds(10)).build());
  }

  static List<Event> run(Session session, String prompt) {
    session.start(prompt);
    return drain(session);
  }

  static Event last(List<Event> events) {
    return events.get(events.size() - 1);
  }

  static String errorOf(List<Event> events) {
    return ((Event.End) last(events)).error();
  }

  static String text(List<Event> events) {
    return events.stream()
        .map(event -> event instanceof Event.Token token ? token.text() : "")
        .collect(Collectors.joining());
  }

  static List<String> notices(List<Event> events) {
    return events.stream()
        .filter(Event.Notice.class::isInstance)
        .map(e -> ((Event.Notice) e).message())
        .toList();
  }

  Path fileOf(Session session, String path) {
    return machine.home.resolve(Jobs.ROOT).resolve(session.id()).resolve(path);
  }

  /**
   * The sandbox's files that hold this text. A turn's scripts may remove some during the search.
   */
  List<String> filesWith(String text) {
    Command search = Command.of("grep -rlF -e \"$TEXT\" . 2>/dev/null").withEnv("TEXT", text);
    return machine.exec(search).output().lines().toList();
  }

  /** The pid that the agent saved under this name. */
  long pid(String name) {
    Path file = machine.home.resolve(name + ".pid");
    eventually(() -> Files.exists(file));
    return Long.parseLong(read(file).strip());
  }

  void release(String name) throws IOException {
    Files.createFile(machine.home.resolve(name));
  }

  /** Not {@code ProcessHandle.isAlive}, for which a zombie is alive. */
  boolean lives(long pid) {
    String state = machine.exec("/bin/ps -o stat= -p " + pid).output().strip();
    return !state.isEmpty() && !state.startsWith("Z");
  }

  void kill(long pid) {
    ProcessHandle.of(pid).orElseThrow().destroyForcibly();
    eventually(() -> !lives(pid));
  }

  static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(90)).until(condition);
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void assertFails(ErrorCode code, String words, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            OffstageException.class, e -> assertThat(e.code()).as(e.detail()).isEqualTo(code))
        .hasMessageContaining(words);
  }
}
