package dev.offstage.sandbox.daytona;

import dev.offstage.internal.backend.daytona.ToolboxSandbox;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * A sandbox on Daytona. Using one that is stopped or archived wakes it. Safe for many threads.
 *
 * <p>Daytona answers a command only when every process has let go of its output, so redirect the
 * output of anything that is to stay in the background.
 */
public final class DaytonaSandbox implements Sandbox {
  private final ToolboxSandbox sandbox;

  DaytonaSandbox(ToolboxSandbox sandbox) {
    this.sandbox = sandbox;
  }

  /** Daytona's id, by which a later process can attach to this sandbox. */
  public String id() {
    return sandbox.id();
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
    return sandbox.exec(command);
  }

  @Override
  public byte[] readFile(String path) {
    return sandbox.readFile(path);
  }

  @Override
  public void writeFile(String path, byte[] content) {
    sandbox.writeFile(path, content);
  }

  @Override
  public boolean isolated() {
    return sandbox.isolated();
  }

  /** Waits until it has stopped. Refused if Daytona is set to delete this sandbox on stop. */
  @Override
  public void stop() {
    sandbox.stop();
  }

  /** Waits until the snapshot has been taken, which may be minutes. */
  @Override
  public void snapshot(String name) {
    sandbox.snapshot(name);
  }

  @Override
  public Optional<Instant> expiresAt() {
    return sandbox.expiresAt();
  }

  @Override
  public void keepAwakeFor(Duration duration) {
    sandbox.keepAwakeFor(duration);
  }
}
