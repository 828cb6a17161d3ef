package dev.offstage.internal.mask;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.offstage.internal.util.Json;

/**
 * What recognises one secret value. Hashes of its shorter beginnings would let a stream be held
 * back less, but would also give the value away, a character at a time.
 *
 * @param head its first two characters, which say where hashing is worth while
 * @param probe eight bits made of two other characters, so that a flood of heads costs no hashing
 * @param hash of its first {@link #window} characters
 * @param wholeHash of all of it if it is longer than that, and else empty
 */
record Mark(
    String name,
    String head,
    int length,
    Alphabet alphabet,
    int probe,
    String hash,
    String wholeHash) {
  static final int HEAD_LENGTH = 2;

  /** The kinds of character in a value. Any other shows early that some text is not the value. */
  enum Alphabet {
    WORD(200),
    LINES(200),
    ANY(64);

    /** The most that is held back of a stream, which has to fit in a cursor. */
    private final int window;

    Alphabet(int window) {
      this.window = window;
    }

    static Alphabet of(String value) {
      return WORD.spells(value, 0, value.length())
          ? WORD
          : LINES.spells(value, 0, value.length()) ? LINES : ANY;
    }

    boolean spells(String text, int from, int to) {
      for (int i = from; i < to; i++) {
        if (!has(text.charAt(i))) {
          return false;
        }
      }
      return true;
    }

    private boolean has(char c) {
      return (c >= '!' && c <= '~') || this == ANY || (this == LINES && " \t\r\n".indexOf(c) >= 0);
    }
  }

  static Mark of(String name, String value, Salt salt) {
    Alphabet alphabet = Alphabet.of(value);
    int window = Math.min(value.length(), alphabet.window);
    return new Mark(
        name,
        value.substring(0, HEAD_LENGTH),
        value.length(),
        alphabet,
        probe(value, 0, window),
        salt.hash(value.substring(0, window)),
        window < value.length() ? salt.hash(value) : "");
  }

  /** How many of its characters recognise it. */
  int window() {
    return Math.min(length, alphabet.window);
  }

  /** Whether it may begin at {@code at}, as far as the text goes and short of hashing. */
  boolean mayBegin(String text, int at) {
    int available = Math.min(text.length() - at, window());
    return text.regionMatches(at, head, 0, Math.min(available, HEAD_LENGTH))
        && (available < window() || probe(text, at, available) == probe)
        && alphabet.spells(text, at, at + available);
  }

  private static int probe(String text, int at, int window) {
    return (31 * text.charAt(at + window / 2) + text.charAt(at + window - 1)) & 0xFF;
  }

  boolean isOfSameValueAs(Mark other) {
    return hash.equals(other.hash) && wholeHash.equals(other.wholeHash);
  }

  ArrayNode toJson() {
    ArrayNode json =
        Json.array().add(name).add(head).add(length).add(alphabet.name()).add(probe).add(hash);
    return wholeHash.isEmpty() ? json : json.add(wholeHash);
  }

  /** Throws {@link IllegalArgumentException} if it is damaged. */
  static Mark fromJson(JsonNode json) {
    Mark mark =
        new Mark(
            json.path(0).asText(),
            json.path(1).asText(),
            json.path(2).asInt(),
            Alphabet.valueOf(json.path(3).asText()),
            json.path(4).asInt(),
            json.path(5).asText(),
            json.path(6).asText());
    if (mark.name.length() > 256
        || mark.head.length() != HEAD_LENGTH
        || mark.length < Mask.SHORTEST_VALUE) {
      throw new IllegalArgumentException("Not a mark");
    }
    return mark;
  }
}
