package dev.offstage.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.internal.git.SessionGit;
import dev.offstage.internal.job.Jobs;
import dev.offstage.internal.mask.Mask;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Json;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A session in the folder "work", whose changes a shell script makes. */
abstract class GitFixture extends SessionFixture {
  static final String REPOSITORY =
      "git init -q; echo one >kept; echo '*.log' >.gitignore; git add .; git commit -qm first\n";

  String cwd = "work";
  Session session;

  /** Runs a script in "work", and gives what it printed. */
  String sh(String script) {
    ExecResult result =
        machine.exec(
            Command.of("set -e; mkdir -p work; cd work\n" + script)
                .withEnv(Map.of("GIT_AUTHOR_NAME", "t", "GIT_COMMITTER_NAME", "t"))
                .withEnv("EMAIL", "t@example.invalid")
                .withTimeout(Duration.ofMinutes(2)));
    assertThat(result.exitCode()).as(script + "\n" + result.output()).isZero();
    return result.output();
  }

  /** Sets the folder up, keeps it as "copy", and begins the session. */
  void begin(String script) {
    sh(script + "\nrm -rf ../copy; cp -RPp . ../copy");
    session = create("mock", options -> options.cwd(cwd));
  }

  SessionGit git(Mask mask) {
    return new SessionGit(machine, Jobs.ROOT + "/" + session.id(), cwd, Deadline.none(), mask);
  }

  Changes changes(String... exclude) {
    return git(Mask.NONE).changes(List.of(exclude), 4 << 20);
  }

  /** Applies the patch to the copy, as it would be after a trip through JSON. */
  void apply(Changes changes) {
    assertThat(changes.truncated()).isFalse();
    try {
      String patch = Json.parse(Json.bytes(changes.toJson())).get("diff").asText();
      Files.writeString(machine.home.resolve("patch"), patch);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sh("cd ../copy; [ ! -s ../patch ] || git apply --whitespace=nowarn ../patch");
  }

  /** Makes the change, and checks that the patch applies. */
  Changes after(String change, String... exclude) {
    sh(change);
    Changes changes = changes(exclude);
    apply(changes);
    return changes;
  }

  /** The paths at which the copy differs from the folder, in content, kind or mode. */
  Set<String> differences() {
    Map<String, String> copy = contents("copy");
    Map<String, String> work = contents("work");
    Set<String> paths = new TreeSet<>(copy.keySet());
    paths.addAll(work.keySet());
    paths.removeIf(path -> Objects.equals(copy.get(path), work.get(path)));
    return paths;
  }

  /** Every file but git's own. Through URIs, names are read as UTF-8 in any locale. */
  Map<String, String> contents(String name) {
    Path top = machine.home.resolve(name);
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(top)) {
      for (Path file : files.toList()) {
        String path = file.toUri().getPath().substring(top.toUri().getPath().length());
        if (Files.isSymbolicLink(file)) {
          contents.put(path.replaceFirst("/$", ""), "link to " + Files.readSymbolicLink(file));
        } else if (Files.isRegularFile(file) && !("/" + path + "/").contains("/.git/")) {
          boolean runs =
              Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE);
          contents.put(path, runs + " " + Arrays.hashCode(Files.readAllBytes(file)));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return contents;
  }

  /** A folder with a plain name, where a program that must not run would leave its mark. */
  Path traps() {
    try {
      Path traps = Files.createDirectories(folder.resolve("traps"));
      return Files.setPosixFilePermissions(traps, PosixFilePermissions.fromString("rwxrwxrwx"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<String> filesIn(Changes changes) {
    return changes
        .diff()
        .lines()
        .filter(line -> line.startsWith("diff --git "))
        .map(line -> line.replaceFirst(".* \"?b/", ""))
        .toList();
  }

  static List<String> omitted(Changes changes) {
    return changes.omitted().stream().map(Object::toString).toList();
  }
}
