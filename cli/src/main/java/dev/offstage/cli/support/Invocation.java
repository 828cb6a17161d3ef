package dev.offstage.cli.support;

import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.client.Client;
import dev.offstage.client.SessionHandle;
import dev.offstage.functions.Handlers;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Utf8Paths;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of the program: its variables, folder and streams, and the client that they describe. */
public final class Invocation {
  private final Map<String, String> variables;
  private final Environment environment;
  private final Path folder;
  private final InputStream stdin;
  private final Console console;
  private @Nullable Client client;
  private @Nullable Deployment deployment;
  private volatile @Nullable String sessionId;

  public Invocation(
      Map<String, String> variables, Path folder, InputStream stdin, Console console) {
    this.variables = Map.copyOf(variables);
    this.environment = new Environment(variables);
    this.folder = folder;
    this.stdin = stdin;
    this.console = console;
  }

  public Environment environment() {
    return environment;
  }

  public Console console() {
    return console;
  }

  public InputStream stdin() {
    return stdin;
  }

  /** Of the stack at {@code OFFSTAGE_URL}, or else in this process. */
  public synchronized Client client() {
    if (client == null) {
      client = clientBuilder().build();
    }
    return client;
  }

  /** For a command that needs other settings than {@link #client}'s, such as less patience. */
  public Client.Builder clientBuilder() {
    return Client.builder()
        .environment(variables)
        .onRetry(cause -> console.say(Tone.QUIET, "Retrying: " + cause.detail()));
  }

  /** The core in this process, whatever {@code OFFSTAGE_URL} says. */
  public synchronized Deployment deployment() {
    if (deployment == null) {
      deployment = Handlers.deployment(environment);
    }
    return deployment;
  }

  /** The session that the command is about, which an error's advice will then name. */
  public SessionHandle session(String id) {
    sessionId = id;
    return client().session(id);
  }

  Optional<String> sessionId() {
    return Optional.ofNullable(sessionId);
  }

  public boolean isRemote() {
    return environment.get("OFFSTAGE_URL").isPresent();
  }

  /** Whether agents run on this machine, and so in the user's own folders. */
  public boolean isLocal() {
    return place().isEmpty();
  }

  /** The setting that leads to these sessions, unless they are on this machine. */
  public Optional<Map.Entry<String, String>> place() {
    String name = isRemote() ? "OFFSTAGE_URL" : "OFFSTAGE_SANDBOX";
    return environment
        .get(name)
        .map(String::strip)
        .filter(value -> !value.equalsIgnoreCase("local"))
        .map(value -> Map.entry(name, value));
  }

  public String defaultAgent() {
    return environment.get("OFFSTAGE_AGENT").orElse("mock");
  }

  public Hints hints() {
    return new Hints(place());
  }

  /** The variable's value, even if empty. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(variables.get(name)).map(value -> NativeText.value(name, value));
  }

  /** A relative path is taken from the current folder. */
  public Path pathOf(String path) {
    return Utf8Paths.resolve(folder, path);
  }

  /** The path from the root. */
  public String absolute(String path) {
    return Utf8Paths.text(pathOf(path).normalize());
  }
}
