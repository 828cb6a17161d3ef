package dev.offstage.internal.builtin.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.builtin.model.ModelMessage;
import dev.offstage.internal.http.Backoff;
import dev.offstage.internal.job.Corruption;
import dev.offstage.internal.job.Sections;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.session.TurnFile;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's side of a turn's journal: numbered, write-once entries, which {@code runner.sh}
 * copies to the log or runs. A resent entry is found, not added again, and a worker whose next
 * number is taken has been superseded. Each method is one request. For one thread.
 */
final class Journal {
  /** Together these stay under the 16 MiB that a sandbox's reply may have. */
  static final int MAX_TURN_BYTES = 12 * Checks.MIB;

  static final int MAX_EARLIER_BYTES = 3 * Checks.MIB;

  /** As base64, this stays under Linux's 128 KiB for one variable. */
  private static final int MAX_INLINE_BYTES = 90 * Checks.KIB;

  /** More than a request's files can be. */
  private static final int MAX_IMAGE_BYTES = 8 * Checks.MIB;

  private static final Duration RETRY_FOR = Duration.ofSeconds(30);
  private static final Script TAKE = Script.load(Journal.class, "take.sh");
  private static final Script APPEND = Script.load(Journal.class, "append.sh");
  private static final Script IMAGE = Script.load(Journal.class, "image.sh");
  private static final Script WATCH = Script.load(Journal.class, "watch.sh");

  /**
   * What a worker that has taken the journal finds.
   *
   * @param home the turn's {@code HOME}, which the caller may have set
   * @param ends when the turn's time limit passes
   * @param turn the turn's brief, then the lines of its log
   * @param earlier the same for earlier turns, newest first; the last may be cut
   */
  record Saved(
      String cwd, String home, Deadline ends, List<String> turn, List<List<String>> earlier) {}

  /** What a command has printed since an offset, and its exit code if it has ended. */
  @SuppressWarnings("ArrayRecordComponent") // Read once and dropped.
  record Output(byte[] bytes, @Nullable Integer exitCode) {}

  private final Sandbox sandbox;
  private final String sessionId;
  private final String turnId;
  private final Heartbeat heartbeat;
  private final String workerId = Ids.random();
  private final ByteArrayOutputStream unsaved = new ByteArrayOutputStream();
  private long last;
  private String sessionsFolder = "";
  private Deadline nextBeat = Deadline.after(Duration.ZERO);

  Journal(Sandbox sandbox, String sessionId, String turnId, Heartbeat heartbeat) {
    this.sandbox = sandbox;
    this.sessionId = sessionId;
    this.turnId = turnId;
    this.heartbeat = heartbeat;
  }

  /** Null if the turn is not ready for a worker yet. */
  @Nullable Saved take() {
    unsaved.reset();
    Sections reply =
        send(
            command(TAKE)
                .withEnv("IN_LEASE", Long.toString(heartbeat.lease().toSeconds()))
                .withEnv("IN_TURN_BYTES", Integer.toString(MAX_TURN_BYTES))
                .withEnv("IN_EARLIER_BYTES", Integer.toString(MAX_EARLIER_BYTES)));
    if (reply.verdict().equals("starting")) {
      return null;
    }
    List<String> place = reply.lines("place");
    if (place.size() < 3 || !place.get(0).matches("[0-9]{1,9}")) {
      throw Corruption.in("journal");
    }
    last = Long.parseLong(place.get(0));
    sessionsFolder = place.get(1);
    String home = place.size() > 3 ? place.get(3) : "";
    return new Saved(
        place.get(2),
        home,
        endIn(reply.lines("seconds-left")),
        reply.lines("turn"),
        reply.all("earlier"));
  }

  private static Deadline endIn(List<String> seconds) {
    return seconds.size() == 1 && seconds.get(0).matches("-?[0-9]{1,9}")
        ? Deadline.after(Duration.ofSeconds(Long.parseLong(seconds.get(0))))
        : Deadline.none();
  }

  /** The turn's images, as they were when it began. One request each. */
  List<ModelMessage.Image> images(int count) {
    List<ModelMessage.Image> images = new ArrayList<>();
    long room = MAX_IMAGE_BYTES;
    for (int i = 1; i <= count; i++) {
      Command command =
          command(IMAGE)
              .withEnv("IN_IMAGE", Integer.toString(i))
              .withEnv("IN_BYTES", Long.toString(room));
      byte[] bytes = decode(send(command).lines("image"));
      String type = TurnFile.ofBytes("image", bytes).imageType();
      if (type == null) {
        throw Corruption.in("image");
      }
      room -= bytes.length;
      images.add(new ModelMessage.Image(type, Text.base64(bytes)));
    }
    return images;
  }

  /** Adds a line for the log to the next entry. This alone makes no request. */
  void add(JsonNode line) {
    unsaved.writeBytes(Json.bytes(line));
    unsaved.write('\n');
  }

  /** Saves the lines that were added. With none, it shows a sign of life if one is due. */
  void save() {
    if (unsaved.size() > 0) {
      appendLines("log", "");
    } else if (nextBeat.passed()) {
      send(command(WATCH));
    }
  }

  Duration untilBeat() {
    return nextBeat.remaining();
  }

  /** Saves the lines, and lets go of the journal until the approval has an answer. */
  void ask(String approvalId) {
    appendLines("ask", approvalId);
  }

  /** Lets go of the journal, so that the next worker need not wait for the lease to run out. */
  void leave() {
    append("leave", "", new byte[0]);
  }

  /** Saves the lines, and has the turn's process exit. */
  void close(int exitCode) {
    appendLines("close", Integer.toString(exitCode));
  }

  /** Has the turn's process run a script, unless it has been given one of this name before. */
  void start(String name, String script) {
    append("run", name, script.getBytes(UTF_8));
  }

  /** Waits a moment for the script of this name to print or to end. */
  Output watch(String name, int offset, int maxBytes) {
    Sections reply =
        send(
            command(WATCH)
                .withEnv("IN_COMMAND", name)
                .withEnv("IN_OFFSET", Integer.toString(offset))
                .withEnv("IN_BYTES", Integer.toString(maxBytes)));
    List<String> code = reply.lines("code");
    if (!code.isEmpty() && !code.get(0).matches("[0-9]{1,3}")) {
      throw Corruption.in("journal");
    }
    return new Output(
        decode(reply.lines("output")), code.isEmpty() ? null : Integer.valueOf(code.get(0)));
  }

  private static byte[] decode(List<String> base64) {
    try {
      return Base64.getDecoder().decode(String.join("", base64));
    } catch (IllegalArgumentException e) {
      throw Corruption.in("journal");
    }
  }

  private void appendLines(String kind, String detail) {
    byte[] lines = unsaved.toByteArray();
    unsaved.reset();
    append(kind, detail, lines);
  }

  private void append(String kind, String detail, byte[] text) {
    Command command = command(APPEND).withEnv("IN_KIND", kind).withEnv("IN_DETAIL", detail);
    if (text.length > MAX_INLINE_BYTES) {
      // Under a name that deleting the session clears away.
      String upload = sessionsFolder + "/.staging." + sessionId + "." + Ids.random() + ".upload";
      sandbox.writeFile(upload, text);
      send(command.withEnv("IN_UPLOAD", upload));
    } else {
      send(command.withEnv("IN_TEXT", Text.base64(text)));
    }
    last++;
  }

  private Command command(Script script) {
    return Command.of(Script.RUN)
        .withEnv(script.variables())
        .withEnv("IN_SESSION", sessionId)
        .withEnv("IN_TURN", turnId)
        .withEnv("IN_WORKER", workerId)
        .withEnv("IN_ATTEMPT", Ids.random())
        .withEnv("IN_LAST", Long.toString(last))
        .asRepeatable();
  }

  private Sections send(Command command) {
    Backoff backoff = new Backoff(Deadline.after(RETRY_FOR));
    Sections reply;
    do {
      nextBeat = Deadline.after(heartbeat.beat());
      reply = new Sections(sandbox.exec(command).output());
    } while (reply.verdict().isEmpty() && backoff.pause());
    return switch (reply.verdict()) {
      case "ended" -> throw new Stop(Stop.Why.ENDED);
      case "waiting" -> throw new Stop(Stop.Why.WAITING);
      case "held", "superseded" -> throw new Stop(Stop.Why.SUPERSEDED);
      case "", "failed" ->
          throw new OffstageException(
              ErrorCode.UPSTREAM_UNAVAILABLE,
              "The turn's journal could not be written. The sandbox's disk may be full.");
      default -> reply;
    };
  }
}
