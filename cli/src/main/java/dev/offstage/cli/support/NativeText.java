package dev.offstage.cli.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads arguments, variables and the current folder as UTF-8. Under the C locale a JVM on Linux
 * loses every byte above 127 in them, so the bytes come from {@code /proc} where there is one.
 */
public final class NativeText {
  private static final char LOST = 0xFFFD;

  private NativeText() {}

  public static List<String> arguments(String[] decoded) {
    List<String> arguments = new ArrayList<>(List.of(decoded));
    if (arguments.stream().noneMatch(NativeText::isDamaged)) {
      return arguments;
    }
    List<String> raw = entries("/proc/self/cmdline");
    int first = raw.size() - decoded.length;
    for (int i = 0; i < decoded.length; i++) {
      if (first > 0 && isDamaged(decoded[i])) {
        arguments.set(i, repaired(decoded[i], raw.get(first + i), "Argument " + (i + 1)));
      }
    }
    return arguments;
  }

  /** A variable's value, given what the JVM made of it. */
  static String value(String name, String decoded) {
    if (!isDamaged(decoded)) {
      return decoded;
    }
    return entries("/proc/self/environ").stream()
        .filter(entry -> entry.startsWith(name + "="))
        .findFirst()
        .map(entry -> repaired(decoded, entry.substring(name.length() + 1), name))
        .orElse(decoded);
  }

  /** Refuses bytes that are not UTF-8, which would otherwise change without a word. */
  private static String decode(byte[] bytes, String what) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw Failure.badUsage(what + " is not UTF-8. Convert it, with iconv for example.");
    }
  }

  public static Path currentFolder() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/cwd"));
    } catch (IOException e) {
      return Path.of("");
    }
  }

  private static boolean isDamaged(String text) {
    return text.indexOf(LOST) >= 0;
  }

  /** The two differ in their ASCII if the JVM took its arguments from a file. */
  private static String repaired(String decoded, String raw, String what) {
    return asciiOf(decoded).equals(asciiOf(raw)) ? decode(raw.getBytes(ISO_8859_1), what) : decoded;
  }

  private static String asciiOf(String text) {
    return text.replaceAll("\\P{ASCII}", "");
  }

  /** The NUL-terminated entries of a file, with a char for each byte. */
  private static List<String> entries(String file) {
    try {
      List<String> parts = List.of(Files.readString(Path.of(file), ISO_8859_1).split("\0", -1));
      return parts.subList(0, parts.size() - 1);
    } catch (IOException e) {
      return List.of();
    }
  }
}
