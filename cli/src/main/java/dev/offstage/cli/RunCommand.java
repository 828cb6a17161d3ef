package dev.offstage.cli;

import dev.offstage.cli.flags.AgentFlags;
import dev.offstage.cli.flags.CheckFlags;
import dev.offstage.cli.flags.IdConverter;
import dev.offstage.cli.flags.Inputs;
import dev.offstage.cli.flags.SessionFlags;
import dev.offstage.cli.flags.TurnFlags;
import dev.offstage.cli.support.Failure;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Mistakes;
import dev.offstage.cli.support.RecentSessions;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.view.Banner;
import dev.offstage.cli.view.Detachment;
import dev.offstage.cli.view.RunView;
import dev.offstage.client.Check;
import dev.offstage.client.SessionHandle;
import dev.offstage.client.SessionSpec;
import dev.offstage.client.Task;
import dev.offstage.client.TurnHandle;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Ids;
import dev.offstage.session.PushRequest;
import dev.offstage.session.TurnOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Start a turn and show it live. Ctrl-C detaches, and the turn goes on.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class RunCommand implements Subcommand {
  @Parameters(
      arity = "1",
      paramLabel = "PROMPT",
      hideParamSyntax = true,
      description = "One argument, or - to read stdin. Put -- before one that starts with a dash.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--session",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "Start this session's next turn, or make the session if there is none.")
  @Nullable String named;

  @Option(
      names = "--continue",
      description = "Start the next turn of the session that was last run in this folder.")
  boolean resume;

  @Mixin SessionFlags sessionFlags = new SessionFlags();

  @Mixin AgentFlags agentFlags = new AgentFlags();

  @Mixin TurnFlags turnFlags = new TurnFlags();

  @Mixin CheckFlags checkFlags = new CheckFlags();

  private final Invocation invocation;

  RunCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    String argument = Mistakes.onlyArgument(words, "The prompt", "run");
    String sessionId = resume ? lastSession() : named == null ? Ids.random() : named;
    SessionSpec spec = Failure.checkingUsage(() -> sessionFlags.toSpec(invocation, sessionId));
    Optional<Check> check = Failure.checkingUsage(checkFlags::toCheck);
    Optional<PushRequest> push =
        Failure.checkingUsage(() -> checkFlags.toPush(invocation, turnFlags.variables));
    if (turnFlags.detach && (check.isPresent() || push.isPresent())) {
      throw Failure.badUsage(
          "--check and --push run from this command, so it cannot --detach. Leave that out, or use the workflow.");
    }
    if (push.isPresent() && named == null && !resume && !sessionFlags.clones()) {
      throw Failure.badUsage("--push needs --repo.");
    }
    TurnOptions.Builder options =
        Failure.checkingUsage(() -> agentFlags.addTo(turnFlags.toOptions(invocation), invocation));
    String prompt = Inputs.text(invocation, argument, "The prompt");
    Task task = Failure.checkingUsage(() -> Task.prompt(prompt));

    invocation.console().waitingFor("Starting");
    Detachment detachment = new Detachment(invocation, sessionId);
    return detachment.during(
        () -> {
          TurnHandle turn = start(invocation.session(sessionId), spec, task, options);
          detachment.turnHasStarted();
          if (check.isPresent() || push.isPresent()) {
            detachment.stepsWillBeLost();
          }
          announce(turn);
          return turnFlags.detach
              ? detachment.leave(turn, turnFlags.json)
              : new RunView(invocation, turnFlags.json, agentFlags.wantsOutput())
                  .follow(turn, check, push);
        });
  }

  private String lastSession() {
    if (named != null) {
      throw Failure.badUsage("Give --continue or --session, not both.");
    }
    String folder = sessionFlags.folder(invocation);
    return new RecentSessions(invocation)
        .in(folder)
        .orElseThrow(
            () ->
                Failure.of(
                    "No session has been run in "
                        + folder
                        + ". Leave out --continue, or name one with --session.\n"
                        + invocation.hints().line("Sessions", "list")));
  }

  private TurnHandle start(
      SessionHandle session, SessionSpec spec, Task task, TurnOptions.Builder options) {
    if (named != null || resume) {
      try {
        sessionFlags.requireAgreement(invocation, session);
        return session.start(
            turnFlags.completing(task, options.permissions(sessionFlags.permissions)));
      } catch (OffstageException e) {
        if (resume || e.code() != ErrorCode.SESSION_NOT_FOUND) {
          throw e;
        }
      }
    }
    List<String> warnings = sessionFlags.warnings(invocation);
    TurnHandle turn =
        invocation.client().start(spec, turnFlags.completing(task, options.permissions(null)));
    warnings.forEach(warning -> invocation.console().say(Tone.QUESTION, warning));
    return turn;
  }

  private void announce(TurnHandle turn) {
    Banner banner = new Banner(invocation);
    banner.showIds(turn);
    RecentSessions recent = new RecentSessions(invocation);
    Stream.of(invocation.absolute("."), sessionFlags.folder(invocation))
        .distinct()
        .forEach(folder -> recent.remember(folder, turn.session().id()));
    banner.showAgent(turn, !sessionFlags.namesAnAgent(invocation));
  }
}
