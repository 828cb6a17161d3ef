package dev.offstage.cli.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.util.Json;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EventDigestTest {
  private final EventDigest digest = new EventDigest(4000);

  @Test
  void wordsAreJoinedAndThinkingIsLeftOut() {
    digest.add(event("token").put("text", "Hel"));
    digest.add(event("reasoning").put("text", "hm"));
    digest.add(event("token").put("text", "lo"));
    digest.add(event("end"));

    assertThat(Json.text(digest.reply(page(false), Json.object()).path("events")))
        .isEqualTo("[{\"type\":\"token\",\"text\":\"Hello\"},{\"type\":\"end\"}]");
  }

  @Test
  void theLatestEventsAreKeptAndTheRestCounted() {
    for (int i = 0; i < 10_000; i++) {
      digest.add(event("tool_end").put("id", "t" + i).put("output", "x".repeat(500)));
    }

    JsonNode reply = digest.reply(page(false), Json.object().put("text", "Done."));

    JsonNode last = reply.path("events").get(reply.path("events").size() - 1);
    assertThat(last.path("id").asText()).isEqualTo("t9999");
    assertThat(last.path("truncated").asBoolean()).isTrue();
    assertThat(reply.path("skippedEvents").asInt() + reply.path("events").size()).isEqualTo(10_000);
    assertThat(reply.path("text").asText()).isEqualTo("Done.");
  }

  @Test
  void onlyARequestWithNoAnswerEndsTheWait() {
    digest.add(event("approval_request").put("id", "a"));
    assertThat(digest.needsApproval()).isTrue();
    digest.add(event("approval_result").put("id", "a"));
    assertThat(digest.needsApproval()).isFalse();
  }

  @Test
  void noReplyIsLargerThanItsLimit() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      int limit = 4000 + random.nextInt(20_000);
      EventDigest news = new EventDigest(limit);
      ObjectNode status = Json.object();
      List.of("text", "error", "outputError").forEach(name -> status.put(name, noise(random)));
      for (int i = 0; i < 10; i++) {
        news.add(event(random.nextBoolean() ? "token" : "notice").put("text", noise(random)));
        status
            .withArrayProperty("waitingFor")
            .addObject()
            .putObject("input")
            .put("a", noise(random));
      }

      assertThat(Json.bytes(news.reply(page(random.nextBoolean()), status)).length)
          .isBetween(100, limit);
    }
  }

  private static String noise(Random random) {
    return List.of("a", "\"", "\u0001", "é", "😀")
        .get(random.nextInt(5))
        .repeat(1 << random.nextInt(15));
  }

  private static ObjectNode event(String type) {
    return Json.object().put("type", type);
  }

  private static ObjectNode page(boolean running) {
    return Json.object().put("running", running).put("cursor", "c".repeat(200));
  }
}
