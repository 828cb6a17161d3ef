package dev.offstage.cli.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Text;
import dev.offstage.internal.util.Utf8Paths;
import dev.offstage.sandbox.Permissions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the person lets the calling model do. Nothing that the model sends can widen it. */
public final class Rights {
  /** From the least that an agent may do to the most. */
  private static final List<String> LEVELS = List.of("safe", "ask", "all");

  private final String ceiling;
  private final Set<Grant> grants;
  private final @Nullable OpenFolders folders;

  /**
   * @param ceiling the most that a turn may have, and what a new session has by default
   * @param folders null if the sandboxes are not on this machine
   */
  public Rights(Permissions ceiling, Set<Grant> grants, @Nullable OpenFolders folders) {
    this.ceiling = ceiling.wireName();
    this.grants = Set.copyOf(grants);
    this.folders = folders;
  }

  /** The permissions that may be asked for. */
  List<String> levels() {
    return LEVELS.subList(0, LEVELS.indexOf(ceiling) + 1);
  }

  /** The flag that this field of a start needs, if the person has not given it. */
  Optional<String> missingFlagFor(String field) {
    // Files are written whatever the permissions say, and some files are run by other programs.
    if (field.equals("files") && !ceiling.equals("all")) {
      return Optional.of("--permissions all");
    }
    return Arrays.stream(Grant.values())
        .filter(grant -> grant.fields().contains(field) && !grants.contains(grant))
        .map(Grant::flag)
        .findFirst();
  }

  /** Refuses what a start may not ask, and settles a new session's permissions and folder. */
  void admitSession(ObjectNode start) {
    start.put("permissions", admitFields(start).orElse(ceiling));
    RequestFields given = new RequestFields(start);
    Optional<String> cwd = given.text("cwd");
    Optional<String> url = given.object("repo").map(repo -> repo.requiredText("url"));
    url.ifPresent(source -> start.withObjectProperty("repo").put("url", admitClone(source)));
    if (folders == null) {
      return;
    }
    if (cwd.isPresent() && url.isPresent() && !ceiling.equals("all")) {
      throw refusal("A clone into cwd", "--permissions all");
    }
    if (cwd.isPresent()) {
      String what =
          "cwd " + Text.quoted(cwd.get()) + ", outside the folders (" + folders.describe() + "),";
      Path inside = folders.inside(cwd.get()).orElseThrow(() -> refusal(what, "--folder"));
      start.put("cwd", Utf8Paths.text(inside));
    } else if (url.isEmpty()) {
      folders.inside(".").ifPresent(first -> start.put("cwd", Utf8Paths.text(first)));
    }
  }

  /** Refuses what a follow-up may not ask. */
  void admitTurn(ObjectNode start) {
    admitFields(start);
  }

  /** Keeps a turn in someone else's session, which may have more rights, to ours. */
  void lowerToCeiling(ObjectNode start, JsonNode status) {
    if (start.has("prompt") && !start.has("permissions") && !ceiling.equals("all")) {
      // Always named, since the status tells of the latest turn, which may have had less.
      String latest = status.path("permissions").asText();
      start.put("permissions", levels().contains(latest) ? latest : ceiling);
    }
  }

  /** Whether a session that someone else made may be used: it works in one of the folders. */
  boolean reaches(JsonNode session) {
    String cwd = session.path("cwd").asText();
    return folders == null || (cwd.startsWith("/") && folders.inside(cwd).isPresent());
  }

  void admitReach(JsonNode status) {
    if (folders != null && !reaches(status)) {
      String session = "Session " + status.path("sessionId").asText();
      throw refusal(
          session + ", which works outside the folders (" + folders.describe() + "),", "--folder");
    }
  }

  void admitApproval() {
    if (!grants.contains(Grant.APPROVE)) {
      throw refusal("Allowing a call", Grant.APPROVE.flag());
    }
  }

  /** For the model, so that it need not learn its limits by being refused. */
  String describe() {
    return "Permissions may be at most \""
        + ceiling
        + "\"."
        + (folders == null
            ? " Each session has a sandbox of its own, so give it a repo."
            : " Folders that agents may work in: " + folders.describe() + ".")
        + (grants.contains(Grant.APPROVE)
            ? ""
            : " You may deny a call that waits, but only the person may allow one.");
  }

  private Optional<String> admitFields(ObjectNode start) {
    for (String field : start.propertyStream().map(entry -> entry.getKey()).toList()) {
      Optional<String> flag = missingFlagFor(field);
      if (flag.isPresent()) {
        throw refusal(field, flag.get());
      }
    }
    Optional<String> asked = new RequestFields(start).choice("permissions", LEVELS);
    if (asked.isPresent() && !levels().contains(asked.get())) {
      throw refusal("permissions \"" + asked.get() + "\"", "--permissions " + asked.get());
    }
    return asked;
  }

  private String admitClone(String url) {
    Optional<Path> local =
        Optional.ofNullable(folders).flatMap(open -> open.inside(url)).filter(Files::isDirectory);
    if (local.isEmpty() && !grants.contains(Grant.CLONE)) {
      throw refusal("A repo that is not in one of the folders", Grant.CLONE.flag());
    }
    return local.map(Utf8Paths::text).orElse(url);
  }

  private static OffstageException refusal(String what, String flag) {
    return Checks.invalid(
        what
            + " is not allowed here. Only the person can allow it, by starting offstage mcp with "
            + flag
            + ".");
  }
}
