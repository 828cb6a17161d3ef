package dev.offstage.internal.backend.local;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import dev.offstage.internal.util.Utf8Paths;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A folder on this machine, whose commands run as the caller with a {@code HOME} of their own. */
public final class FolderSandbox implements Sandbox {
  private static final List<String> INHERITED = List.of("PATH", "LANG", "LC_ALL", "LC_CTYPE");

  private final Path folder;
  private final String folderName;
  private final Path home;
  private final Map<String, String> variables = new HashMap<>();

  FolderSandbox(Path folder, Path home, Environment caller) {
    this.folder = folder;
    this.folderName = Utf8Paths.text(folder);
    this.home = home;
    variables.put("PATH", "/usr/local/bin:/usr/bin:/bin");
    INHERITED.forEach(name -> caller.get(name).ifPresent(value -> variables.put(name, value)));
    variables.put("HOME", home.toString());
    // Scripts keep out of our state, and git takes the user's name from their own config.
    variables.put("OFFSTAGE_STATE", caller.offstageHome().toString());
    caller.get("HOME").ifPresent(own -> variables.put("OFFSTAGE_USER_HOME", own));
    // Local sandboxes share one install of each agent.
    variables.put("OFFSTAGE_PROGRAMS", caller.offstageHome().resolve("programs").toString());
  }

  /** The sandbox for a folder, with its state kept under {@code stateFolder}. */
  public static FolderSandbox of(Path folder, Path stateFolder) {
    Map<String, String> settings = new HashMap<>(System.getenv());
    settings.put("OFFSTAGE_HOME", stateFolder.toString());
    Environment caller = new Environment(settings);
    try {
      Path real = Files.createDirectories(folder).toRealPath();
      Path home =
          caller.offstageHome().resolve("homes").resolve(Text.fingerprint(Utf8Paths.text(real)));
      return new FolderSandbox(real, Folders.createPrivate(home), caller);
    } catch (IOException e) {
      throw failure("make a sandbox for", folder.toString(), e);
    }
  }

  @Override
  public String type() {
    return "local";
  }

  @Override
  public String workingDirectory() {
    return folderName;
  }

  @Override
  public byte[] readFile(String path) {
    try {
      return Files.readAllBytes(Utf8Paths.resolve(folder, path));
    } catch (NoSuchFileException e) {
      throw new OffstageException(ErrorCode.NOT_FOUND, "No file " + Text.quoted(path) + ".", e);
    } catch (IOException e) {
      throw failure("read", path, e);
    }
  }

  @Override
  public void writeFile(String path, byte[] content) {
    Path file = Utf8Paths.resolve(folder, path);
    try {
      Path parent = file.getParent();
      if (parent != null && !Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      Files.write(file, content);
    } catch (IOException e) {
      throw failure("write", path, e);
    }
  }

  @Override
  public ExecResult exec(Command command) {
    if (!Files.isDirectory(home)) {
      throw new OffstageException(
          ErrorCode.SANDBOX_GONE,
          "The local sandbox " + home + " has been deleted. Delete the session and start anew.");
    }
    // Everything goes on stdin: under the C locale a JVM mangles non-ASCII arguments and variables.
    StringBuilder script = new StringBuilder();
    for (Map<String, String> layer : List.of(variables, command.env())) {
      layer.forEach(
          (name, value) -> script.append("export " + name + "=" + Shell.quote(value) + "\n"));
    }
    script.append("cd " + Shell.quote(folderName) + " || exit\n");
    script.append("eval " + Shell.quote(command.line()) + " </dev/null\n");
    return LocalShell.run(script.toString(), command.timeout());
  }

  /** Does nothing: there is no machine to stop. */
  @Override
  public void stop() {}

  static OffstageException failure(String action, String path, IOException cause) {
    return new OffstageException(
        ErrorCode.UPSTREAM_REJECTED,
        "Could not " + action + " " + Text.quoted(path) + ": " + cause,
        cause);
  }
}
