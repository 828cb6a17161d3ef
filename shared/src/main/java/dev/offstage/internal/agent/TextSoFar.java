package dev.offstage.internal.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.internal.util.Json;

/**
 * How much of a reply's text has gone out. A cursor has no room for the text itself.
 *
 * @param hash as {@link String#hashCode} would give it
 * @param initial the first character
 * @param complete whether the reply's stream has finished
 */
public record TextSoFar(int length, int hash, char initial, Attempt attempt, boolean complete) {
  /** Which try at the reply is under way. Cursors hold the name. */
  public enum Attempt {
    FIRST,
    /** The stream was cut, and another has begun. */
    RETRY,
    /** That other began alike, so its deltas wait for its whole text. */
    HELD
  }

  public static final TextSoFar NONE = new TextSoFar(0, 0, '\0', Attempt.FIRST, false);

  public boolean isEmpty() {
    return length == 0;
  }

  TextSoFar plus(String text) {
    char first = isEmpty() ? text.charAt(0) : initial;
    return new TextSoFar(
        length + text.length(), hash(hash, text, text.length()), first, attempt, complete);
  }

  TextSoFar in(Attempt next) {
    return new TextSoFar(length, hash, initial, next, complete);
  }

  TextSoFar completed() {
    return new TextSoFar(length, hash, initial, attempt, true);
  }

  boolean isRetried() {
    return attempt != Attempt.FIRST;
  }

  boolean isStartOf(String text) {
    return length <= text.length() && hash(0, text, length) == hash;
  }

  public ArrayNode toJson() {
    return Json.array().add(length).add(hash).add((int) initial).add(attempt.name()).add(complete);
  }

  public static TextSoFar fromJson(JsonNode json) {
    return new TextSoFar(
        Math.max(0, json.path(0).asInt()),
        json.path(1).asInt(),
        (char) json.path(2).asInt(),
        Attempt.valueOf(json.path(3).asText(Attempt.FIRST.name())),
        json.path(4).asBoolean());
  }

  /**
   * Reads the number that older cursors hold. From the top, its bits are: complete, retried, held,
   * 8 of the initial, 21 of length and 32 of hash.
   */
  public static TextSoFar fromPacked(long packed) {
    boolean retried = (packed >>> 62 & 1) != 0;
    boolean held = (packed >>> 61 & 1) != 0;
    return new TextSoFar(
        (int) (packed >>> 32 & 0x1FFFFF),
        (int) packed,
        (char) (packed >>> 53 & 0xFF),
        held ? Attempt.HELD : retried ? Attempt.RETRY : Attempt.FIRST,
        packed < 0);
  }

  private static int hash(int before, String text, int end) {
    int hash = before;
    for (int i = 0; i < end; i++) {
      hash = 31 * hash + text.charAt(i);
    }
    return hash;
  }
}
