package dev.offstage.testkit.real;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What {@code testkit/real/install.sh} installed: {@code node}, {@code npm}, {@code claude}, {@code
 * codex}, {@code gemini}, {@code goose}, {@code opencode}, {@code pi}, {@code dynalite}, {@code
 * asl-validator}, {@code local-sfn}, {@code sam}, {@code cfn-lint} and {@code aws-lambda-rie}. For
 * the libraries {@code playwright}, {@code mcp-client} and {@code mcp-server}, it is a module.
 *
 * <p>Many of them call their vendors, so none is handed out unless this JVM has only loopback.
 */
public final class RealPrograms {
  private RealPrograms() {}

  /** Fails unless loopback is this JVM's only network interface. */
  public static void requireIsolation() {
    try {
      for (NetworkInterface found : NetworkInterface.networkInterfaces().toList()) {
        if (!found.isLoopback()) {
          throw new IllegalStateException(
              "This JVM can reach the network through "
                  + found.getName()
                  + ". Run *RealIT tests with `mvn verify -Preal`, which isolates them.");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The pinned copy of a program. */
  public static Path program(String name) {
    Path program = home().resolve("bin").resolve(name).resolve(name);
    if (!Files.isExecutable(program)) {
      throw new IllegalStateException(program + " is missing. Run testkit/real/install.sh.");
    }
    return program;
  }

  /** A {@code PATH} of the named programs and basic system tools, and nothing else. */
  public static String pathOf(String... programs) {
    List<String> folders = new ArrayList<>();
    for (String name : programs) {
      folders.add(String.valueOf(program(name).getParent()));
    }
    folders.add(SystemTools.folder().toString());
    return String.join(File.pathSeparator, folders);
  }

  /** A {@code PATH} of the named programs, the pinned {@code node}, and basic system tools. */
  public static String path(String... programs) {
    return program("node").getParent() + File.pathSeparator + pathOf(programs);
  }

  /** A whole environment, free to add to: {@link #path}, the given home, and telemetry off. */
  public static Map<String, String> environment(Path home, String... programs) {
    Path temporary = home.resolve("tmp");
    try {
      Files.createDirectories(temporary);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, String> variables = new HashMap<>();
    variables.put("PATH", path(programs));
    variables.put("HOME", home.toString());
    variables.put("TMPDIR", temporary.toString());
    variables.put("LANG", "C.UTF-8");
    variables.put("DO_NOT_TRACK", "1");
    variables.put("SAM_CLI_TELEMETRY", "0");
    variables.put("AWS_EC2_METADATA_DISABLED", "true");
    return variables;
  }

  /** A pinned program with its arguments, set to run in {@link #environment} alone. */
  public static ProcessBuilder command(Path home, String name, String... arguments) {
    List<String> words = new ArrayList<>(List.of(program(name).toString()));
    words.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(words).directory(home.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment(home));
    return builder;
  }

  /** Variables with which {@code npm install} finds the pinned packages without a network. */
  public static Map<String, String> offlineNpm() {
    try {
      return Map.of(
          "npm_config_cache", home().resolve("npm-cache").toString(),
          "npm_config_registry", Files.readString(home().resolve("npm-registry")).strip(),
          "npm_config_offline", "true");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path home() {
    requireIsolation();
    String home = System.getProperty("offstage.real.home");
    if (home == null) {
      throw new IllegalStateException("offstage.real.home is unset. Use `mvn verify -Preal`.");
    }
    return Path.of(home);
  }
}
