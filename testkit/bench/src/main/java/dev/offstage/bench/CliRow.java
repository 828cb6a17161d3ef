package dev.offstage.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Whole commands, from the launcher's start to its exit, against the release. */
final class CliRow implements Row {
  @Override
  public List<Figure> measure(Rig rig) throws Exception {
    Map<String, String> local =
        new HashMap<>(
            Map.of("HOME", rig.folder.toString(), "PATH", SystemTools.folder().toString()));
    Path poll =
        Files.writeString(
            rig.folder.resolve("poll.json"), "{\"sessionId\": \"cloud\", \"cursor\": \"start\"}");
    Path project = Files.createDirectory(rig.folder.resolve("project"));
    time(
        Build.release(rig),
        local,
        "hello",
        "run",
        "--session",
        "local",
        "--cwd",
        project.toString(),
        "hello");
    time(Build.release(rig), rig.settings(), "hello", "run", "--session", "cloud", "hello");
    return List.of(
        compare(rig, "`./offstage status`", local, "status", "local").ratioAtMost(0.7),
        compare(
                rig,
                "`./offstage invoke poll` on Daytona and DynamoDB",
                rig.settings(),
                "invoke",
                "poll",
                poll.toString())
            .ratioAtMost(0.6));
  }

  private static Figure compare(Rig rig, String what, Map<String, String> settings, String... words)
      throws Exception {
    Samples ours = new Samples();
    Samples theirs = new Samples();
    for (int round = -rig.size(5, 0); round < rig.size(21, 1); round++) {
      double today = time(Build.today(), settings, "completed", words);
      double release = time(Build.release(rig), settings, "completed", words);
      if (round >= 0) {
        ours.add(today);
        theirs.add(release);
      }
    }
    return Figure.of(what, ours.median(), "ms").against(theirs.median());
  }

  private static double time(
      Build build, Map<String, String> settings, String expected, String... words)
      throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(
            Stream.concat(Stream.of(build.launcher().toString()), Stream.of(words)).toList());
    command.redirectErrorStream(true).environment().clear();
    command.environment().putAll(settings);
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    long began = System.nanoTime();
    Process process = command.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    Rig.check(process.waitFor() == 0 && output.contains(expected), output);
    return Samples.millisSince(began);
  }
}
