package dev.offstage.internal.backend.daytona;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.backend.daytona.Attempt.Failed;
import dev.offstage.internal.backend.daytona.Attempt.Ok;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Deadline;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Command;
import dev.offstage.sandbox.ExecResult;
import dev.offstage.sandbox.Sandbox;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import okhttp3.HttpUrl;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/** A sandbox on Daytona, reached through its toolbox. Using one that is asleep wakes it. */
public final class ToolboxSandbox implements Sandbox {
  /** Set for commands once the sandbox has been seen asleep, so they can say why a job died. */
  private static final String WOKEN = "OFFSTAGE_WOKEN";

  /** Daytona's own 408 should reach us before we give up on the call. */
  private static final Duration REPLY_TIME = Duration.ofSeconds(3);

  private static final Duration TRANSFER_LIMIT = Duration.ofMinutes(2);

  private final String id;
  private final Deadline deadline;
  private final Transport transport;
  private final Lifecycle lifecycle;
  private final Toolbox toolbox;
  private volatile @Nullable String workingDirectory;

  ToolboxSandbox(DaytonaApi api, Transport transport, String id, Deadline deadline) {
    this.id = Ids.require("sandboxId", id);
    this.deadline = deadline;
    this.transport = transport;
    this.lifecycle = new Lifecycle(api, id, deadline);
    this.toolbox = new Toolbox(api, lifecycle, id, deadline);
  }

  /** Daytona's id, by which a later process can attach to this sandbox. */
  public String id() {
    return id;
  }

  @Override
  public String type() {
    return "daytona";
  }

  @Override
  public boolean isolated() {
    return true;
  }

  @Override
  public String workingDirectory() {
    String known = workingDirectory;
    if (known == null) {
      String action = "find the working directory";
      Transport.Reader<String> dir = body -> Replies.text(Replies.json(body), "dir");
      Attempt<String> answer =
          toolbox.call(
              action,
              true,
              ToolboxSandbox::isTooLarge,
              url -> transfer(url.addPathSegment("work-dir"), null, dir));
      known = answer.orElseThrow(action);
      workingDirectory = known;
    }
    return known;
  }

  @Override
  public ExecResult exec(Command command) {
    String action = "run a command";
    return toolbox
        .call(
            action, command.repeatable(), ToolboxSandbox::isTooLarge, url -> execute(url, command))
        .orElseThrow(action);
  }

  @Override
  public byte[] readFile(String path) {
    Checks.withoutNul("path", path);
    String action = "read " + Text.quoted(path);
    Attempt<byte[]> answer =
        toolbox.call(
            action,
            true,
            ToolboxSandbox::isAboutTheFile,
            url ->
                transfer(
                    url.addPathSegments("files/download").addQueryParameter("path", path),
                    null,
                    Replies::file));
    if (answer instanceof Failed<?> failure && failure.status() == 404) {
      throw new OffstageException(ErrorCode.NOT_FOUND, "No file " + Text.quoted(path) + ".");
    } else if (answer instanceof Failed<?> failure) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "Could not " + action + " (" + failure + "). It must be a file that can be read.");
    }
    return answer.orElseThrow(action);
  }

  @Override
  public void writeFile(String path, byte[] content) {
    Checks.withoutNul("path", path);
    // The upload route would trim the name.
    if (path.matches("(?sU)\\s.*|.*\\s")) {
      Sandbox.super.writeFile(path, content);
      return;
    }
    RequestBody form =
        new MultipartBody.Builder()
            .setType(MultipartBody.FORM)
            .addFormDataPart("files[0].path", path)
            .addFormDataPart("files[0].file", "file", RequestBody.create(content, null))
            .build();
    String action = "write " + Text.quoted(path);
    Attempt<Boolean> answer =
        toolbox.call(
            action,
            true,
            ToolboxSandbox::isAboutTheFile,
            url -> transfer(url.addPathSegments("files/bulk-upload"), form, Replies::ignored));
    if (answer instanceof Failed<?> failure) {
      throw failure.rejected(action);
    }
  }

  /** Waits until it has stopped. Refused if Daytona is set to delete this sandbox on stop. */
  @Override
  public void stop() {
    lifecycle.stop();
  }

  /** Waits until the snapshot has been taken, which may be minutes. */
  @Override
  public void snapshot(String name) {
    lifecycle.snapshot(name);
  }

  @Override
  public Optional<Instant> expiresAt() {
    return lifecycle.look().expiresAt();
  }

  @Override
  public void keepAwakeFor(Duration duration) {
    lifecycle.keepAwakeFor(duration);
  }

  private Attempt<ExecResult> execute(HttpUrl.Builder url, Command command) {
    Duration limit = timeLimit(command);
    ObjectNode request =
        Json.object()
            .put("command", Replies.PRINT_MARK + forAnyShell(command.line()))
            .put("timeout", limit.toSeconds());
    ObjectNode variables = request.putObject("envs");
    command.env().forEach(variables::put);
    if (lifecycle.slept()) {
      variables.put(WOKEN, "1");
    }
    Deadline limitEnds = Deadline.after(limit);
    Attempt<ExecResult> answer =
        transport.send(
            "POST",
            url.addPathSegments("process/execute").build(),
            Transport.json(request),
            deadline.within(limit.plus(REPLY_TIME)),
            Replies::execResult);
    if (answer instanceof Failed<?> failure) {
      // A detached child that holds the output holds back even the 408.
      boolean held = failure.status() == Failed.NO_REPLY_IN_TIME && limitEnds.passed();
      if (failure.status() == 408 || (held && !command.repeatable())) {
        return new Ok<>(ExecResult.timeout(""));
      }
    }
    return answer;
  }

  /** In whole seconds, and never zero, which to Daytona means no limit. */
  private Duration timeLimit(Command command) {
    long left = deadline.remaining().minusMillis(500).toSeconds();
    long wanted = deadline.cap(command.timeout()).plusMillis(999).toSeconds();
    return Duration.ofSeconds(Math.max(1, Math.min(Math.min(wanted, left), Integer.MAX_VALUE)));
  }

  /**
   * Daytona feeds the line to zsh or bash on stdin, where a program could swallow the rest of it.
   * Piped to {@code sh} by a builtin, it has no length limit and stays out of argument lists.
   */
  private static String forAnyShell(String line) {
    return line.equals(Script.RUN)
        ? line
        : "printf %s " + Shell.quote("eval " + Shell.quote(line) + " </dev/null") + " | /bin/sh";
  }

  private <T> Attempt<T> transfer(
      HttpUrl.Builder url, @Nullable RequestBody body, Transport.Reader<T> reader) {
    String method = body == null ? "GET" : "POST";
    return transport.send(method, url.build(), body, deadline.within(TRANSFER_LIMIT), reader);
  }

  /** We check all else that we send, so no other refusal of a command can last. */
  private static boolean isTooLarge(Failed<?> failure) {
    return failure.status() == 413;
  }

  private static boolean isAboutTheFile(Failed<?> failure) {
    return isTooLarge(failure)
        || (failure.fromDaemon() && !failure.passing() && failure.status() != 401);
  }
}
