package dev.offstage.internal.route;

import static dev.offstage.internal.util.Checks.invalid;

import dev.offstage.internal.service.NewTurn;
import dev.offstage.internal.service.SessionService;
import dev.offstage.internal.service.Started;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Message;
import dev.offstage.session.Repo;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnOptions;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request for a new session or a next turn. Types are checked here, and values by the core. */
public sealed interface StartRequest {
  List<String> SESSION_FIELDS =
      List.of(
          "provider",
          "model",
          "systemPrompt",
          "cwd",
          "agentVersion",
          "maxSteps",
          "env",
          "permissions",
          "allow",
          "sandboxId",
          "repo");
  List<String> TURN_FIELDS =
      List.of("prompt", "turnId", "runEnv", "secrets", "history", "timeoutSeconds");
  List<String> FIELDS =
      Stream.of(List.of("sessionId"), SESSION_FIELDS, TURN_FIELDS).flatMap(List::stream).toList();

  Started sendTo(SessionService service, Deadline deadline);

  record Create(
      String provider, SessionOptions options, @Nullable String sandboxId, @Nullable NewTurn turn)
      implements StartRequest {
    @Override
    public Started sendTo(SessionService service, Deadline deadline) {
      return service.create(provider, options, sandboxId, turn, deadline);
    }
  }

  record FollowUp(String sessionId, NewTurn turn) implements StartRequest {
    @Override
    public Started sendTo(SessionService service, Deadline deadline) {
      return service.startTurn(sessionId, turn, deadline);
    }
  }

  /** Without a route to say which it is, a request that names a session and no agent follows up. */
  static StartRequest of(RequestFields fields) {
    return fields.has("sessionId") && !fields.has("provider") ? followUp(fields) : create(fields);
  }

  static StartRequest create(RequestFields fields) {
    fields.allowOnly(FIELDS);
    String provider =
        fields
            .text("provider")
            .orElseThrow(
                () -> fields.missing("provider", "Name the agent, such as claude or mock."));
    for (String name : TURN_FIELDS) {
      if (!fields.has("prompt") && fields.hasContent(name)) {
        throw invalid(name + " belongs to a turn, but there is no prompt to start one.");
      }
    }
    return new Create(
        provider,
        sessionOptions(fields),
        fields.text("sandboxId").orElse(null),
        fields.has("prompt") ? turn(fields) : null);
  }

  static StartRequest followUp(RequestFields fields) {
    fields.allowOnly(FIELDS);
    for (String name : SESSION_FIELDS) {
      if (fields.has(name)) {
        throw invalid(
            "The field "
                + Text.quoted(name)
                + " belongs to the session, and cannot be given with"
                + " a follow-up turn. Leave it out, or make a new session, which takes a provider.");
      }
    }
    return new FollowUp(fields.sessionId(), turn(fields));
  }

  private static SessionOptions sessionOptions(RequestFields fields) {
    SessionOptions.Builder options =
        SessionOptions.builder().env(fields.textsByName("env")).allow(fields.texts("allow"));
    fields.id("sessionId").ifPresent(options::sessionId);
    fields.text("model").ifPresent(options::model);
    fields.text("systemPrompt").ifPresent(options::systemPrompt);
    fields.text("cwd").ifPresent(options::cwd);
    fields.text("agentVersion").ifPresent(options::agentVersion);
    fields.integer("maxSteps").ifPresent(options::maxSteps);
    fields.object("repo").map(StartRequest::repo).ifPresent(options::repo);
    fields
        .choice("permissions", Stream.of(Permissions.values()).map(Permissions::wireName).toList())
        .ifPresent(name -> options.permissions(Permissions.valueOf(name.toUpperCase(Locale.ROOT))));
    return options.build();
  }

  private static NewTurn turn(RequestFields fields) {
    TurnOptions.Builder options =
        TurnOptions.builder()
            .env(fields.textsByName("runEnv"))
            .history(fields.objects("history").stream().map(StartRequest::message).toList());
    fields.id("turnId").ifPresent(options::turnId);
    fields.integer("timeoutSeconds").map(Duration::ofSeconds).ifPresent(options::timeout);
    return new NewTurn(fields.requiredText("prompt"), options.build(), fields.texts("secrets"));
  }

  private static Repo repo(RequestFields fields) {
    fields.allowOnly(List.of("url", "ref"));
    return new Repo(fields.requiredText("url"), fields.text("ref").orElse(null));
  }

  private static Message message(RequestFields fields) {
    fields.allowOnly(List.of("role", "content"));
    return new Message(fields.requiredText("role"), fields.requiredText("content"));
  }
}
