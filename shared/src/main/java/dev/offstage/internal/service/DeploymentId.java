package dev.offstage.internal.service;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.aws.AwsSettings;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Ids;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Names a session index. Sandboxes are named after it, so that two deployments on one Daytona
 * account never take each other's sandbox for a session of the same name.
 */
public final class DeploymentId {
  private DeploymentId() {}

  public static String of(Environment environment) {
    return environment
        .get("OFFSTAGE_TABLE")
        .map(table -> new AwsSettings(environment).region() + "/" + table)
        .orElseGet(() -> keptIn(environment.offstageHome().resolve("deployment-id")));
  }

  private static String keptIn(Path file) {
    try {
      if (!Files.exists(file)) {
        create(file);
      }
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "Could not use " + file + ": " + e + ". Set OFFSTAGE_HOME to a writable folder.",
          e);
    }
  }

  /** A link appears whole and never replaces a file, so racing processes agree on one id. */
  private static void create(Path file) throws IOException {
    Path draft = Files.createTempFile(Files.createDirectories(file.getParent()), "id", ".draft");
    try {
      Files.createLink(file, Files.writeString(draft, Ids.random() + "\n"));
    } catch (FileAlreadyExistsException e) {
      // Another process was first, and its id stands.
    } finally {
      Files.delete(draft);
    }
  }
}
