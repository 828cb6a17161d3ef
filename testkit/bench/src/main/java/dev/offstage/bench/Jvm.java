package dev.offstage.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A JVM of our own, with the given flags and environment, that answers in lines. */
final class Jvm implements AutoCloseable {
  /** What Lambda sets for a function with no snapshot. */
  static final List<String> COLD_FLAGS = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  /** What the template's runtime, java25, has under SnapStart: the whole compiler. */
  static final List<String> SNAPSTART_FLAGS = List.of("-XX:+UseSerialGC");

  private final Process process;
  private final BufferedReader output;

  Jvm(List<String> flags, List<String> arguments, Map<String, String> environment)
      throws IOException {
    List<String> words = new ArrayList<>(List.of(tool("java")));
    words.addAll(flags);
    words.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(words);
    builder.redirectError(ProcessBuilder.Redirect.INHERIT).environment().clear();
    builder.environment().putAll(environment);
    process = builder.start();
    output = process.inputReader(UTF_8);
  }

  static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  long pid() {
    return process.pid();
  }

  void send(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  String receive() throws IOException {
    String line = output.readLine();
    if (line == null) {
      throw new IOException("A JVM of the benchmark ended early. Its words are above.");
    }
    return line;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
