package dev.offstage.cli.ui;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.support.PassedVariables;
import dev.offstage.client.Client;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.catalog.Agents;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hands the page's calls to the client, which signs them. No key goes back the other way. */
public final class PageCalls {
  static final int MAX_BODY_BYTES = 4 << 20;

  private final Client client;
  private final String agent;
  private final @Nullable Path folder;
  private final PassedVariables variables;

  /**
   * @param agent the one that the page offers first
   * @param folder the person's current folder, if sessions run on this machine
   */
  public PageCalls(Client client, String agent, @Nullable Path folder, PassedVariables variables) {
    this.client = client;
    this.agent = agent;
    this.folder = folder;
    this.variables = variables;
  }

  /** Answers {@code /about}, or a route's path with its query. */
  JsonNode answer(String method, String target, byte[] body) {
    if (target.equals("/about")) {
      return about();
    }
    ObjectNode fields = parse(body);
    if (folder != null && Route.CREATE.key().equals(method + " " + target)) {
      placeIn(folder, fields);
    }
    return client.call(method, target, variables.addTo(fields));
  }

  private JsonNode about() {
    ObjectNode about = Json.object().put("agent", agent);
    Agents.NAMES.forEach(about.putArray("agents")::add);
    if (folder != null) {
      return about.put("place", "On this machine").put("folder", Utf8Paths.text(folder));
    }
    return about.put("place", "On " + client.url().map(url -> url.getHost()).orElse("Daytona"));
  }

  /** As for {@code run}: paths start at the current folder, and a clone gets one of its own. */
  private static void placeIn(Path folder, ObjectNode session) {
    RequestFields given = new RequestFields(session);
    given
        .text("cwd")
        .or(() -> given.has("repo") ? Optional.empty() : Optional.of("."))
        .ifPresent(
            cwd -> session.put("cwd", Utf8Paths.text(Utf8Paths.resolve(folder, cwd).normalize())));
    given
        .object("repo")
        .flatMap(repo -> repo.text("url"))
        .map(url -> Utf8Paths.resolve(folder, url))
        .filter(Files::exists)
        .ifPresent(
            path ->
                session.withObjectProperty("repo").put("url", Utf8Paths.text(path.normalize())));
  }

  private static ObjectNode parse(byte[] body) {
    if (body.length > MAX_BODY_BYTES) {
      throw new OffstageException(ErrorCode.TOO_LARGE, "The request is larger than 4 MiB.");
    }
    try {
      if ((body.length == 0 ? Json.object() : Json.parse(body)) instanceof ObjectNode fields) {
        return fields;
      }
      throw Checks.invalid("The request must be a JSON object.");
    } catch (IOException e) {
      throw Checks.invalid("The request is not valid JSON.");
    }
  }
}
