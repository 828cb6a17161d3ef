package dev.offstage.internal.agent.support;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.internal.git.GuardedGit;
import dev.offstage.internal.policy.Checkpoint;
import dev.offstage.internal.policy.CommandRule;
import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.Permissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

  /** The limits of a budget that not every CLI can keep. */
  public enum Limit {
    TOKENS,
    USD
  }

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
    launch.prepare(Script.load(owner, scripts).text());
  }

  /** Defines {@code prepare_each_image}, which calls {@code prepare_image} with each one's path. */
  public static void listImages(Launch.Builder launch, TurnPlan turn) {
    String calls =
        turn.images().stream()
            .map(path -> "prepare_image " + Shell.quote("./" + path) + " && ")
            .collect(Collectors.joining());
    launch.prepare("prepare_each_image() { " + calls + "true; }\n");
  }

  /** Whether the CLI's hooks must call the {@link Checkpoint}. If not, it should be given none. */
  public static boolean needsCheckpoint(TurnPlan turn) {
    return turn.permissions() != Permissions.ALL || !turn.budget().isNone();
  }

  /**
   * Puts the checkpoint in the agent folder, if the turn needs it. Under {@code safe} and {@code
   * ask}, the guarded git also goes before the real one.
   *
   * @param shellTool the name by which the CLI's hook knows the tool that runs a {@code command}
   * @param readingTools the names of its tools that change nothing
   */
  public static void checkpoint(
      Launch.Builder launch,
      String agent,
      TurnPlan turn,
      String shellTool,
      List<String> readingTools) {
    if (!needsCheckpoint(turn)) {
      return;
    }
    boolean open = turn.permissions() == Permissions.ALL;
    CommandRule commands = CommandRule.allowing(open ? List.of() : allowed(agent, turn));
    launch.file(
        Checkpoint.FILE,
        new Checkpoint(turn.permissions(), turn.budget(), shellTool, commands, readingTools)
            .script());
    if (!open) {
      launch.file("git", GuardedGit.script());
      prepare(launch, Plans.class, "guard-git.sh");
    }
  }

  /** Refuses a turn that sets this limit, which the CLI cannot keep for the given reason. */
  public static void refuseBudget(String agent, TurnPlan turn, Limit limit, String because) {
    if (limit == Limit.USD ? turn.budget().usd() != null : turn.budget().tokens() != null) {
      String field = limit.name().toLowerCase(Locale.ROOT);
      throw unsupported(
          "%s cannot enforce budget.%s: %s. Set another limit, or use another agent."
              .formatted(agent, field, because));
    }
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
