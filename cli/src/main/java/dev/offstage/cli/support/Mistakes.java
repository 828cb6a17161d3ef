package dev.offstage.cli.support;

import dev.offstage.internal.util.Text;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what is wrong with a command line, and what the user may have meant. */
public final class Mistakes {
  private static final int MAX_SLIPS = 2;

  private Mistakes() {}

  public static String explain(ParameterException mistake) {
    CommandSpec command = mistake.getCommandLine().getCommandSpec();
    String cause =
        mistake instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()
            ? unmatched(command, unmatched.getUnmatched())
            : String.valueOf(mistake.getMessage());
    return cause + "\nSee `" + command.qualifiedName() + " --help`.";
  }

  public static String unknownCommand(String word, Collection<String> commands) {
    return "There is no command " + Text.quoted(word) + "." + suggestion(word, commands);
  }

  /** The one argument of a prompt or a command, which the shell splits unless it is quoted. */
  public static String onlyArgument(List<String> words, String what, String... before) {
    if (words.size() > 1) {
      throw Failure.badUsage(
          what
              + " must be one argument. Put it in quotes:\n  "
              + Hints.command(before)
              + " "
              + Hints.word(String.join(" ", words)));
    }
    return words.get(0);
  }

  private static String unmatched(CommandSpec command, List<String> words) {
    // What follows an equals sign may be a key.
    String word = words.get(0).replaceFirst("(?s)=.*", "");
    if (word.startsWith("-")) {
      return "There is no option "
          + Text.quoted(word)
          + "."
          + suggestion(word, command.optionsMap().keySet());
    }
    return command.parent() == null
        ? unknownCommand(word, command.subcommands().keySet())
        : "The argument " + Text.quoted(word) + " is one too many.";
  }

  private static String suggestion(String word, Collection<String> known) {
    return closest(word, known).map(name -> " Did you mean " + name + "?").orElse("");
  }

  private static Optional<String> closest(String word, Collection<String> known) {
    int allowed = Math.min(MAX_SLIPS, word.replace("-", "").length() / 2);
    return known.stream()
        .filter(name -> Math.abs(name.length() - word.length()) <= allowed)
        .filter(name -> slips(word, name) <= allowed)
        .min(Comparator.comparingInt(name -> slips(word, name)))
        .or(
            () ->
                known.stream().filter(it -> word.length() > 2 && it.startsWith(word)).findFirst());
  }

  /** Letters added, dropped, changed, or swapped with a neighbour. */
  private static int slips(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int changed = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(changed, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
