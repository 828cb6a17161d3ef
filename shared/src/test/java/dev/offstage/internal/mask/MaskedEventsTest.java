package dev.offstage.internal.mask;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.event.Event;
import dev.offstage.internal.builtin.BuiltinAgent;
import dev.offstage.internal.job.JobExit;
import dev.offstage.internal.stream.Conversation;
import dev.offstage.internal.stream.Cursor;
import dev.offstage.internal.stream.EventReader;
import dev.offstage.internal.stream.TurnContext;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Logs of the built-in agent, read as a caller's polls read them. */
class MaskedEventsTest {
  private static final Map<String, String> KEYS =
      Map.of(
          "MODEL_KEY", "sk-made-up-" + Text.fingerprint("a").repeat(3),
          "LONGER_KEY", "sk-made-up-" + Text.fingerprint("a").repeat(3) + "-and-more",
          "GIT_TOKEN", "ghp_madeUp12",
          "DB_PASSWORD", "sésame \"ouvre\" toi \uD83D\uDE00",
          "SSH_KEY",
              "-----BEGIN-----\n" + (Text.fingerprint("b") + "\n").repeat(30) + "-----END-----");
  private static final Mask MASK = Mask.NONE.with(KEYS, Set.of());
  private static final TurnContext TURN =
      new TurnContext(
          new BuiltinAgent(), Conversation.NONE, 60, 0, Mask.fromStored(MASK.toStored()));
  private static final String KEY = KEYS.get("MODEL_KEY");
  private static final String CALLS =
      "{\"type\":\"reply\",\"calls\":[{\"id\":\"a\",\"name\":\"bash\",\"input\":{}},{\"id\":\"b\",\"name\":\"bash\",\"input\":{}}]}\n";

  @Test
  void whereverTheLogIsCutNoKeyAppearsAndOtherTextIsUnchanged() {
    Random random = new Random(13);
    for (int round = 0; round < 120; round++) {
      StringBuilder text = new StringBuilder();
      StringBuilder expected = new StringBuilder();
      compose(random, round % 3 != 0, text, expected);
      StringBuilder log = new StringBuilder(CALLS);
      for (String type : List.of("output", "thoughts", "words")) {
        for (String piece : cut(text.toString(), random)) {
          log.append(line(type, piece))
              .append(random.nextInt(9) == 0 ? line("notice", "Busy") : "");
        }
      }
      log.append(line("result", text.toString())).append(line("done", ""));
      byte[] bytes = log.toString().getBytes(UTF_8);

      List<Event> events = poll(bytes, () -> 1 + random.nextInt(400), 1 + random.nextInt(600));

      for (String type : List.of("token", "reasoning", "tool_delta", "tool_end")) {
        assertThat(joined(events, type))
            .as("%s in round %s", type, round)
            .isEqualTo(expected.toString());
      }
      assertThat(events).isEqualTo(poll(bytes, () -> bytes.length, 1 << 20));
    }
  }

  @Test
  void wordsThatCannotBeginAKeyAreNotHeldBackAndTheRestGoOutBeforeATool() {
    EventReader reader = EventReader.paging(TURN, Cursor.beginningOf("t", "l"), 1 << 20);

    reader.feed((line("words", "A task is done. Now the tests") + CALLS).getBytes(UTF_8));

    assertThat(reader.events())
        .startsWith(new Event.Token("A task is done. Now the test"), new Event.Token("s"));
  }

  @Test
  void aKeyThatGoesOnAfterAToolCallIsStillNotWhole() {
    String log =
        line("words", KEY.substring(0, 20)) + CALLS + line("words", KEY.substring(20) + ".");

    assertThat(joined(poll(log.getBytes(UTF_8), () -> 30, 100), "token"))
        .isEqualTo(KEY.substring(0, 20) + "[masked MODEL_KEY].");
  }

  @Test
  void toolsThatPrintAtOnceAreMaskedApart() {
    StringBuilder log = new StringBuilder(CALLS);
    for (char c : (KEY + " ").toCharArray()) {
      String one = line("output", String.valueOf(c));
      log.append(one).append(one.replace("\"id\":\"a\"", "\"id\":\"b\""));
    }

    assertThat(poll(log.toString().getBytes(UTF_8), () -> 50, 100))
        .filteredOn(Event.ToolDelta.class::isInstance)
        .containsExactly(
            new Event.ToolDelta("a", "[masked MODEL_KEY] "),
            new Event.ToolDelta("b", "[masked MODEL_KEY] "));
  }

  @Test
  void anErrorIsMaskedBeforeItIsCutAndPutInTheCursor() {
    for (int padding = 440; padding < 560; padding += 20) {
      String log = line("error", "x".repeat(padding) + KEY) + "noise " + KEY + "\n";

      assertThat(poll(log.getBytes(UTF_8), () -> 300, 100))
          .noneMatch(event -> Json.text(event.toJson()).contains("sk-made"));
    }
  }

  @Test
  void aStatusShowsNoPartOfAKeyThatIsHalfSaidAndCarriesOnFromItsSavedPlace() {
    EventReader first = EventReader.summarizing(TURN, Cursor.beginningOf("t", "l"), "");
    first.feed(line("words", "It is " + KEY.substring(0, 90)).getBytes(UTF_8));
    EventReader second = EventReader.summarizing(TURN, first.resumePoint(), first.digest());
    second.feed(line("words", KEY.substring(90) + " here").getBytes(UTF_8));

    assertThat(first.lastMessage()).isEqualTo("It is ");
    assertThat(second.lastMessage()).isEqualTo("It is [masked MODEL_KEY] here");
  }

  /** Text with near misses, which must stay, and perhaps with keys. */
  private static void compose(
      Random random, boolean withKeys, StringBuilder text, StringBuilder expected) {
    List<String> names = KEYS.keySet().stream().sorted().toList();
    for (int i = random.nextInt(8); i >= 0; i--) {
      String name = names.get(random.nextInt(names.size()));
      String key = KEYS.get(name);
      if (withKeys && random.nextBoolean()) {
        text.append(key);
        expected.append("[masked ").append(name).append(']');
      } else {
        int length = random.nextInt(Math.min(key.length() - 2, KEY.length()));
        String miss =
            key.substring(0, length) + List.of("", " ", "?", "\n.").get(random.nextInt(4));
        text.append(miss);
        expected.append(miss);
      }
    }
  }

  private static List<String> cut(String text, Random random) {
    List<String> pieces = new ArrayList<>();
    int longest = 1 + random.nextInt(random.nextBoolean() ? 12 : 300);
    for (int from = 0; from < text.length(); ) {
      int to = Math.min(text.length(), from + 1 + random.nextInt(longest));
      pieces.add(text.substring(from, to));
      from = to;
    }
    return pieces;
  }

  /** Each poll is a new reader that has only the cursor's text, on a log that grows. */
  private static List<Event> poll(byte[] log, IntSupplier growth, int pageBytes) {
    List<Event> events = new ArrayList<>();
    Cursor cursor = Cursor.beginningOf("t", "l");
    for (int written = 0; cursor.phase().isActive(); ) {
      written = Math.min(log.length, written + growth.getAsInt());
      EventReader reader = EventReader.paging(TURN, cursor, pageBytes);
      reader.feed(Arrays.copyOfRange(log, (int) cursor.offset(), written));
      if (written == log.length) {
        reader.finish(JobExit.exited(0, log.length, KEY));
      }
      events.addAll(reader.events());
      String text = reader.cursor().encode("s");
      assertThat(text.length()).isLessThan(2048);
      requireNoKeyIn(new String(Base64.getUrlDecoder().decode(text.substring(9)), UTF_8));
      cursor = Cursor.decode("s", text);
    }
    return events;
  }

  private static void requireNoKeyIn(String cursorJson) {
    Matcher held = Pattern.compile("\"h\":\"([^\"]*)").matcher(cursorJson);
    String unwrapped =
        held.find() ? new String(Base64.getDecoder().decode(held.group(1)), UTF_8) : "";
    assertThat(cursorJson + unwrapped).doesNotContain("sk-made", "ghp_made", "sésame", "--BEGIN");
  }

  private static String line(String type, String text) {
    return Json.text(Json.object().put("type", type).put("id", "a").put("text", text)) + "\n";
  }

  private static String joined(List<Event> events, String type) {
    return events.stream()
        .filter(event -> event.type().equals(type))
        .map(event -> event.toJson().path(type.equals("tool_end") ? "output" : "text").asText())
        .collect(Collectors.joining());
  }
}
