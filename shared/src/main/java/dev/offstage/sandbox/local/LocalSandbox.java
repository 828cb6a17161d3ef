package dev.offstage.sandbox.local;

import dev.offstage.internal.backend.local.FolderSandbox;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Environment;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.nio.file.Path;

/**
 * A folder on this machine. Commands get a {@code HOME} of their own and none of the caller's
 * variables but {@code PATH} and the locale. It does not isolate: they run as the caller.
 */
public final class LocalSandbox implements Sandbox {
  private final Sandbox sandbox;

  private LocalSandbox(Sandbox sandbox) {
    this.sandbox = sandbox;
  }

  /**
   * The sandbox for a folder, which is made if missing. State is kept in {@code OFFSTAGE_HOME}.
   *
   * @throws dev.offstage.error.OffstageException {@code upstream_rejected} if it cannot be made
   */
  public static LocalSandbox of(Path folder) {
    return of(folder, Environment.system().offstageHome());
  }

  /**
   * The sandbox for a folder, with its state kept under {@code stateFolder}.
   *
   * @throws dev.offstage.error.OffstageException {@code upstream_rejected} if either cannot be made
   */
  public static LocalSandbox of(Path folder, Path stateFolder) {
    return new LocalSandbox(
        FolderSandbox.of(
            Checks.notNull("folder", folder), Checks.notNull("stateFolder", stateFolder)));
  }

  @Override
  public String type() {
    return sandbox.type();
  }

  @Override
  public String workingDirectory() {
    return sandbox.workingDirectory();
  }

  @Override
  public ExecResult exec(Command command) {
    return sandbox.exec(Checks.notNull("command", command));
  }

  @Override
  public byte[] readFile(String path) {
    return sandbox.readFile(path);
  }

  @Override
  public void writeFile(String path, byte[] content) {
    sandbox.writeFile(path, Checks.notNull("content", content));
  }

  /** Does nothing: there is no machine to stop. */
  @Override
  public void stop() {
    sandbox.stop();
  }
}
