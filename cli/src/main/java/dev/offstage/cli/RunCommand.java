package dev.offstage.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Agent;
import dev.offstage.internal.service.NewTurn;
import dev.offstage.internal.service.Started;
import dev.offstage.internal.session.Settings;
import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Json;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.Turn;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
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
  private static final int MAX_PROMPT_BYTES = 1 << 20;

  @Parameters(
      paramLabel = "PROMPT",
      description = "One argument, or - to read stdin. Put -- before one that starts with a dash.")
  String promptArgument = "";

  @Option(
      names = "--session",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "Start this session's next turn, or make the session if there is none.")
  @Nullable String session;

  @Mixin SessionFlags sessionFlags = new SessionFlags();

  @Mixin TurnFlags turnFlags = new TurnFlags();

  @Option(names = "--detach", description = "Print the session's id, and do not wait.")
  boolean detach;

  @Option(
      names = "--json",
      description = "Print each event as a line of JSON; with --detach, the ids.")
  boolean json;

  private final Client client;
  private final Console console;

  RunCommand(Client client, Console console) {
    this.client = client;
    this.console = console;
  }

  @Override
  public int run() {
    String sessionId = session == null ? Ids.random() : session;
    Agent agent = Failure.checkingUsage(sessionFlags::agent);
    SessionOptions options =
        Failure.checkingUsage(() -> sessionFlags.toOptions(sessionId, client.isLocal()));
    String prompt = promptArgument.equals("-") ? readStdin() : promptArgument;
    if (prompt.isEmpty()) {
      throw Failure.badUsage("The prompt is empty.");
    }
    console.waitingFor("Starting");
    Detachment detachment = new Detachment(console, sessionId);
    return detachment.during(
        () -> {
          Started started =
              existing()
                  .map(settings -> followUp(sessionId, options, settings, prompt))
                  .orElseGet(() -> create(agent, options, prompt));
          detachment.turnHasStarted();
          return show(started);
        });
  }

  private int show(Started started) {
    Turn turn = Objects.requireNonNull(started.turn());
    console.say(Tone.QUIET, "Session " + started.sessionId() + ", turn " + turn.turnId());
    if (detach) {
      printIds(started, turn);
      return Main.DONE;
    }
    return new Follower(client, console, started.sessionId(), json)
        .follow(turn.turnId(), turn.cursor(), turn.repeat());
  }

  private Optional<Settings> existing() {
    try {
      return Optional.ofNullable(session)
          .map(id -> client.call((service, deadline) -> service.settings(id, deadline)));
    } catch (OffstageException e) {
      if (e.code() == ErrorCode.SESSION_NOT_FOUND) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** A first turn has a fixed id, so the session's id is enough to make this repeatable. */
  private Started create(Agent agent, SessionOptions options, String prompt) {
    NewTurn turn = Failure.checkingUsage(() -> turnFlags.toTurn(prompt, agent, null));
    return client.call(
        (service, deadline) -> service.create(agent.name(), options, null, turn, deadline));
  }

  private Started followUp(
      String sessionId, SessionOptions given, Settings settings, String prompt) {
    sessionFlags.requireAgreement(given, settings);
    NewTurn turn =
        Failure.checkingUsage(() -> turnFlags.toTurn(prompt, settings.agent(), Ids.random()));
    return client.call((service, deadline) -> service.startTurn(sessionId, turn, deadline));
  }

  private void printIds(Started started, Turn turn) {
    console.say(Tone.QUIET, Hints.comeBackOrCancel(started.sessionId()));
    if (json) {
      ObjectNode ids = Json.object().put("sessionId", started.sessionId());
      ids.put("sandboxId", started.sandboxId()).put("turnId", turn.turnId());
      console.printJson(
          ids.put("runPhase", turn.runPhase().wireName()).put("cursor", turn.cursor()));
    } else {
      console.print(started.sessionId() + "\n");
    }
  }

  private static String readStdin() {
    try {
      byte[] bytes = System.in.readNBytes(MAX_PROMPT_BYTES + 1);
      if (bytes.length > MAX_PROMPT_BYTES) {
        throw new OffstageException(
            ErrorCode.TOO_LARGE,
            "The prompt is larger than 1 MiB. Put it in a file, and name the file in the prompt.");
      }
      return NativeText.decode(bytes, "The prompt");
    } catch (IOException e) {
      throw Failure.of("Could not read the prompt from stdin: " + e.getMessage());
    }
  }
}
