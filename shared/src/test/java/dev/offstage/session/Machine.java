package dev.offstage.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.offstage.internal.util.Shell;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A sandbox with only the five required methods, as awkward as a real one may be: a chosen shell,
 * no root, the C locale, and a home whose path has spaces and quotes.
 */
final class Machine implements Sandbox {
  enum Kind {
    DASH("dash"),
    BASH("bash"),
    BUSYBOX("busybox"),
    /** What macOS offers: bash as sh, and no flock, setsid, /proc or GNU dd. */
    NO_LINUX_EXTRAS("bash");

    private final String shell;

    Kind(String shell) {
      this.shell = shell;
    }

    /** On a developer's machine, those that are installed; in CI, all. */
    static List<Kind> available() {
      return Stream.of(values())
          .filter(kind -> System.getenv("CI") != null || find(kind.shell) != null)
          .toList();
    }
  }

  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

  final Path home;
  final AtomicInteger requests = new AtomicInteger();
  private final Kind kind;
  private final Path tools;
  private final LocalSandbox host;
  private final String signalReset;

  Machine(Kind kind, Path folder) throws IOException {
    this.kind = kind;
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    home = Files.createDirectory(folder.toRealPath().resolve("it's a \"home\" $x"));
    tools = Files.createDirectory(folder.resolve("tools"));
    host = LocalSandbox.of(home, folder.resolve("host"));
    if (ROOT) {
      host.exec("chown 65534 .");
    }
    // A build that was started in the background hands down an ignored SIGINT. GNU env undoes that.
    String reset = find("env") + " --default-signal=INT,QUIT";
    signalReset = host.exec(reset + " true").succeeded() ? reset : "";
    linkTools();
  }

  private void linkTools() throws IOException {
    Map<String, Path> programs = new HashMap<>();
    try (Stream<Path> system = Files.list(SystemTools.folder())) {
      system.forEach(tool -> programs.put(tool.getFileName().toString(), tool));
    }
    Path shell = find(kind.shell);
    if (kind == Kind.BUSYBOX) {
      programs.keySet().retainAll(List.of("git"));
      host.exec(shell + " --list").output().lines().forEach(applet -> programs.put(applet, shell));
    }
    programs.put("sh", shell);
    programs
        .keySet()
        .removeAll(kind == Kind.NO_LINUX_EXTRAS ? List.of("flock", "setsid") : List.of());
    programs.keySet().removeAll(kind.shell.equals("bash") ? List.of() : List.of("bash"));
    for (Map.Entry<String, Path> program : programs.entrySet()) {
      Files.createSymbolicLink(tools.resolve(program.getKey()), program.getValue().toRealPath());
    }
  }

  private static Path find(String program) {
    return Stream.of("/usr/bin", "/bin", "/usr/local/bin")
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElse(null);
  }

  /** JUnit would warn of each link as it removed the folder. */
  void removeTools() {
    host.exec("rm -r " + Shell.quote(tools.toString()));
  }

  /** Puts a shell script on the PATH. */
  void install(String name, String script) {
    try {
      // It may be a link to the system's own program.
      Files.deleteIfExists(tools.resolve(name));
      Files.writeString(tools.resolve(name), "#!/bin/sh\n" + script + "\n");
      Files.setPosixFilePermissions(
          tools.resolve(name), PosixFilePermissions.fromString("rwxr-xr-x"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String type() {
    return "test";
  }

  @Override
  public String workingDirectory() {
    return home.toString();
  }

  @Override
  public byte[] readFile(String path) {
    return host.readFile(path);
  }

  @Override
  public ExecResult exec(Command command) {
    requests.incrementAndGet();
    List<String> words = new ArrayList<>(List.of("exec", signalReset));
    if (ROOT) {
      words.add(find("setpriv") + " --reuid=65534 --regid=65534 --clear-groups");
    }
    words.add(tools.resolve("sh") + " -c " + Shell.quote(command.line()));
    Map<String, String> env =
        new HashMap<>(Map.of("HOME", home.toString(), "PATH", tools.toString()));
    env.putAll(Map.of("LANG", "C", "LC_ALL", "C", "OFFSTAGE_PROGRAMS", ""));
    command.env().forEach((name, value) -> env.put(name, withoutProc(name, value)));
    return host.exec(
        Command.of(String.join(" ", words)).withEnv(env).withTimeout(command.timeout()));
  }

  /**
   * The scripts are pointed at a folder that does not exist; ps itself still needs the real one.
   */
  private String withoutProc(String name, String value) {
    if (kind != Kind.NO_LINUX_EXTRAS) {
      return value;
    }
    if (!name.matches("IN_PIECE(_\\d+)?")) {
      return withoutLinux(value);
    }
    String text = new String(Base64.getDecoder().decode(value), ISO_8859_1);
    return Base64.getEncoder().encodeToString(withoutLinux(text).getBytes(ISO_8859_1));
  }

  /** Each replacement is of the same length, since a bundle lists its files' sizes. */
  private static String withoutLinux(String script) {
    return script.replace("/proc/", "/gone/").replace("iflag=", "xflag=");
  }

  @Override
  public void stop() {}
}
