package dev.offstage.internal.agent.support;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The checks that stand between a turn's settings and a CLI's arguments or rules. */
public final class Plans {
  /** Defines {@code prepare_mirror}, for a script given to {@link #prepare}. */
  public static final String MIRROR = "/dev/offstage/internal/agent/support/mirror.sh";

  private static final int MAX_VALUE_LENGTH = 1024;

  /** No character that a shell or any CLI's rules would read as more than itself. */
  private static final Pattern PLAIN_WORDS = Pattern.compile("[\\w@%+=:,./ -]+");

  /** A second slash makes it a path. */
  private static final Pattern SLASH_COMMAND = Pattern.compile("(?U)\\s*+/[^\\s/]++(?!/)");

  private Plans() {}

  /** Adds an option and its value, if there is a value. The value can never be a second option. */
  public static void option(Launch.Builder launch, String option, @Nullable String value) {
    if (value == null || value.isEmpty()) {
      return;
    }
    if (value.startsWith("-")
        || value.length() > MAX_VALUE_LENGTH
        || value.chars().anyMatch(Character::isISOControl)) {
      throw new OffstageException(
          ErrorCode.INVALID_REQUEST,
          Text.quoted(value)
              + " cannot be the agent's "
              + option
              + ". Give a short name, on one line, that does not begin with a dash.");
    }
    launch.args(option, value);
  }

  /** Has the scripts sourced, with the turn's variables, just before the program starts. */
  public static void prepare(Launch.Builder launch, Class<?> owner, String... scripts) {
    launch.file("prepare.sh", Script.load(owner, scripts).text());
  }

  /**
   * The prompt, behind a zero-width space if it could be taken for a slash command. This is for a
   * CLI that trims white space first.
   */
  public static String promptPastCommands(TurnPlan turn) {
    String prompt = turn.promptWithHistory();
    return SLASH_COMMAND.matcher(prompt).lookingAt() ? "\u200B" + prompt : prompt;
  }

  /** The system prompt, or empty if there is none. */
  public static String systemPrompt(TurnPlan turn) {
    return turn.systemPrompt() == null ? "" : turn.systemPrompt();
  }

  /** Whether the turn is {@code safe}, for a CLI that cannot wait for an approval. */
  public static boolean isSafe(String agent, TurnPlan turn) {
    if (turn.permissions() == Permissions.ASK) {
      throw unsupported(
          agent + " cannot wait for an approval. Set permissions to \"safe\" or \"all\".");
    }
    return turn.permissions() == Permissions.SAFE;
  }

  /** The caller's command prefixes, each as plain words with one space between them. */
  public static List<String> allowed(String agent, TurnPlan turn) {
    List<String> prefixes = new ArrayList<>();
    for (String given : turn.allow()) {
      String prefix = given.strip().replaceAll("[ \t]+", " ");
      if (!PLAIN_WORDS.matcher(prefix).matches()) {
        throw unsupported(
            agent
                + " cannot enforce the allow entry "
                + Text.quoted(given)
                + ". Give the first words of a command, with no wildcard, quote or operator.");
      }
      prefixes.add(prefix);
    }
    return prefixes;
  }

  public static OffstageException unsupported(String detail) {
    return new OffstageException(ErrorCode.UNSUPPORTED, detail);
  }
}
