package dev.offstage.internal.builtin.worker;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.Backend;
import dev.offstage.internal.backend.catalog.Backends;
import dev.offstage.internal.builtin.model.Model;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Script;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Workers as detached JVMs on this machine, which outlive the process that starts them. */
public final class WorkerProcesses implements Dispatcher {
  private static final String DAYTONA_KEY = "DAYTONA_API_KEY";

  private static final List<String> INHERITED =
      List.of(
          "PATH",
          "HOME",
          "LANG",
          "LC_ALL",
          "LC_CTYPE",
          "JAVA_TOOL_OPTIONS",
          "OFFSTAGE_DEBUG",
          "DAYTONA_API_URL",
          Backends.VARIABLE);

  private final Environment environment;
  private final Function<String, Optional<String>> keys;

  /**
   * @param keys gives the deployment's value for {@link Model#SETTINGS} and for Daytona's key
   */
  public WorkerProcesses(Environment environment, Function<String, Optional<String>> keys) {
    this.environment = environment;
    this.keys = keys;
  }

  @Override
  public void dispatch(Assignment assignment, Deadline deadline) {
    Script supervise = Script.load(WorkerProcesses.class, "supervise.sh");
    List<String> words =
        new ArrayList<>(List.of("/bin/sh", "-c", "eval \"$IN_SCRIPT\"", "offstage-worker"));
    words.addAll(javaCommand(assignment));
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    Map<String, String> variables = builder.environment();
    variables.clear();
    INHERITED.forEach(name -> environment.get(name).ifPresent(v -> variables.put(name, v)));
    Stream.concat(Model.SETTINGS.stream(), Stream.of(DAYTONA_KEY))
        .forEach(name -> keys.apply(name).ifPresent(value -> variables.put(name, value)));
    Path home = environment.offstageHome();
    variables.put("OFFSTAGE_HOME", home.toString());
    variables.put("IN_LOG", home.resolve("worker.log").toString());
    variables.putAll(supervise.variables());
    try {
      Process starter = builder.directory(Files.createDirectories(home).toFile()).start();
      starter.getOutputStream().close();
      if (!starter.waitFor(deadline.remaining().toNanos(), NANOSECONDS)
          || starter.exitValue() != 0) {
        throw couldNotStart("check that " + variables.get("IN_LOG") + " can be written");
      }
    } catch (IOException e) {
      throw couldNotStart(e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw couldNotStart("the call was interrupted");
    }
  }

  /** It mostly waits, so the flags are for a quick start and little memory. */
  private static List<String> javaCommand(Assignment assignment) {
    String classPath =
        Stream.of("java.class.path", "jdk.module.path")
            .flatMap(name -> Stream.of(System.getProperty(name, "").split(File.pathSeparator, -1)))
            .filter(entry -> !entry.isEmpty())
            // On a module path, a folder stands for the jars in it.
            .flatMap(
                entry ->
                    new File(entry).isDirectory() && WorkerProcesses.class.getModule().isNamed()
                        ? Stream.of(entry, entry + File.separator + "*")
                        : Stream.of(entry))
            .map(entry -> new File(entry).getAbsolutePath())
            .collect(Collectors.joining(File.pathSeparator));
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-XX:-UsePerfData",
        "-cp",
        classPath,
        WorkerProcesses.class.getName(),
        assignment.sandboxId(),
        assignment.sessionId(),
        assignment.turnId());
  }

  private static OffstageException couldNotStart(String cause) {
    return new OffstageException(
        ErrorCode.UPSTREAM_UNAVAILABLE,
        "Could not start the built-in agent's worker: " + cause + ". Repeat the request.");
  }

  /** One worker. Its arguments are the ids of the sandbox, the session and the turn. */
  public static void main(String[] ids) {
    Assignment assignment = new Assignment(ids[0], ids[1], ids[2]);
    Environment environment = Environment.system();
    Backend sandboxes =
        Backends.chosenIn(environment)
            .open(
                environment,
                () -> environment.get(DAYTONA_KEY).orElse(""),
                () -> "worker",
                () -> {});
    new Worker(
            sandboxes.attach(assignment.sandboxId(), Deadline.none()),
            assignment.sessionId(),
            assignment.turnId(),
            environment::get)
        .run(Deadline.none());
  }
}
