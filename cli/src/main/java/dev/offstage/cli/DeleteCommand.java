package dev.offstage.cli;

import dev.offstage.cli.flags.IdConverter;
import dev.offstage.cli.support.ExitCodes;
import dev.offstage.cli.support.Invocation;
import dev.offstage.cli.support.Wording;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.client.SessionSummary;
import dev.offstage.error.OffstageException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Delete sessions, their processes and their sandboxes. Your own folders stay.")
final class DeleteCommand implements Subcommand {
  /** The length of an id that Offstage made, which is the beginning of no other. */
  private static final int WHOLE_ID = 36;

  @Parameters(
      arity = "1..*",
      paramLabel = "ID",
      converter = IdConverter.class,
      description = "The sessions, each by its whole id.")
  List<String> sessionIds = new ArrayList<>();

  private final Invocation invocation;

  DeleteCommand(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public int run() {
    Console console = invocation.console();
    console.waitingFor("Deleting");
    List<String> known = knownIds();
    int exitCode = ExitCodes.DONE;
    for (String id : sessionIds) {
      try {
        invocation.session(id).delete();
        console.say(Tone.QUIET, "There is now no session " + id + ".");
        warnIfOnlyAPrefix(id, known);
      } catch (OffstageException e) {
        // One that cannot be deleted is no reason to go on paying for the rest.
        console.say(Tone.ERROR, "offstage: " + id + ": " + Wording.of(e, invocation));
        exitCode = ExitCodes.FAILED;
      }
    }
    return exitCode;
  }

  /** Deleting what does not exist succeeds, so a user who gave a prefix would be misled. */
  private void warnIfOnlyAPrefix(String id, List<String> known) {
    List<String> longer =
        known.stream().filter(it -> it.startsWith(id) && !sessionIds.contains(it)).toList();
    if (!known.contains(id) && !longer.isEmpty()) {
      invocation
          .console()
          .say(
              Tone.QUESTION,
              "Nothing was deleted: delete needs a whole id, and "
                  + longer.get(0)
                  + " is still there.\n"
                  + invocation.hints().line("Delete it", "delete", longer.get(0)));
    }
  }

  private List<String> knownIds() {
    try {
      return sessionIds.stream().allMatch(id -> id.length() >= WHOLE_ID)
          ? List.of()
          : invocation.client().sessions().map(SessionSummary::sessionId).toList();
    } catch (OffstageException e) {
      return List.of(); // The list serves only a warning, and the caller may lack the right to it.
    }
  }
}
