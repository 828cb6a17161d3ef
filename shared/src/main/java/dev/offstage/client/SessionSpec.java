package dev.offstage.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.client.StartFields;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Utf8Paths;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.SessionOptions;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A session to make: its agent, and what holds for all of its turns. Immutable. */
public final class SessionSpec {
  private final String agent;
  private final SessionOptions options;

  /** Fields that were set here, which come before those of the options. */
  private final Map<String, String> own;

  private SessionSpec(String agent, SessionOptions options, Map<String, String> own) {
    this.agent = agent;
    this.options = options;
    this.own = own;
  }

  /**
   * A session in a {@code workspace} folder of a sandbox of its own.
   *
   * @param agent such as {@code claude} or {@code mock}
   */
  public static SessionSpec of(String agent) {
    return new SessionSpec(
        Checks.notNull("agent", agent), SessionOptions.builder().build(), Map.of());
  }

  /**
   * This session in a folder of this machine, which suits a local sandbox. For a folder inside a
   * remote one, use the options' {@code cwd}.
   */
  public SessionSpec in(Path folder) {
    return setting(
        "cwd", Utf8Paths.text(Checks.notNull("folder", folder).toAbsolutePath().normalize()));
  }

  /** This session with other permissions than its sandbox's default. */
  public SessionSpec with(Permissions permissions) {
    return setting("permissions", Checks.notNull("permissions", permissions).wireName());
  }

  /**
   * This session with an id, a model, a repository and so on. A folder or permissions that were
   * given to this class stay.
   *
   * @throws dev.offstage.error.OffstageException {@code invalid_request} if the options hold a
   *     {@code Sandbox}, which no request can carry
   */
  public SessionSpec with(SessionOptions sessionOptions) {
    if (Checks.notNull("options", sessionOptions).sandbox() != null) {
      throw Checks.invalid(
          "A client takes no Sandbox object. Use SessionSpec.in for a folder, or inSandbox for an id.");
    }
    return new SessionSpec(agent, sessionOptions, own);
  }

  /** This session in a sandbox that exists, and that deleting the session will leave. */
  public SessionSpec inSandbox(String sandboxId) {
    return setting("sandboxId", Checks.notNull("sandboxId", sandboxId));
  }

  private SessionSpec setting(String field, String value) {
    Map<String, String> fields = new HashMap<>(own);
    fields.put(field, value);
    return new SessionSpec(agent, options, fields);
  }

  ObjectNode toJson() {
    ObjectNode json = StartFields.of(options).put("provider", agent);
    own.forEach(json::put);
    return json;
  }
}
