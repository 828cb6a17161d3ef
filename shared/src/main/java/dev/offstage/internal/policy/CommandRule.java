package dev.offstage.internal.policy;

import java.util.ArrayList;
import java.util.List;

/**
 * The allowlist as one regular expression, which the checkpoint gives to {@code grep -E}.
 *
 * <p>It describes what may run rather than what may not: listed programs with literal arguments,
 * joined by {@code | && || ;}. So substitution, redirection to a file and all else that it has no
 * form for are refused.
 *
 * @param pattern matches the whole of a one-line command that may run
 * @param refusal what the model is told about any other
 */
public record CommandRule(String pattern, String refusal) {
  /** The default prefixes that change nothing, whatever their arguments. */
  public static final List<String> ALWAYS_READING =
      List.of("ls", "cat", "echo", "pwd", "which", "head", "tail", "wc", "git status");

  private static final String PLAIN = "[A-Za-z0-9_@%+=:,./~^-]";
  private static final String PIECE = "(" + PLAIN + "|'[^']*'|\"[^\"$`\\\\]*\")";
  private static final String WORD = "(" + PIECE + "|[*?])+";

  /** Never an option: it begins with no dash, and has no glob that could expand to one. */
  private static final String OPERAND =
      "([A-Za-z0-9_./+@%]|'[^'-][^']*'|\"[^\"$`\\\\-][^\"$`\\\\]*\")" + PIECE + "*";

  private static final String FIND_OPTION =
      "\\\\[()]|!|-[0-9]+[a-zA-Z]?|-(i?name|i?path|i?regex|type|maxdepth|mindepth|size|empty|newer"
          + "|mtime|mmin|not|and|or|a|o|prune|print0?)";

  private static final String GIT_OPTION =
      "--|-[0-9]+|-[npsw]|-U[0-9]+|--(oneline|graph|all|cached|staged|patch|reverse|follow"
          + "|decorate|(short|num)?stat|name-only|name-status|no-merges|no-color|summary)"
          + "|--(format|pretty|since|until|author|grep|date|max-count|unified|diff-filter)="
          + PIECE
          + "+";

  /** The default allowlist, and the caller's prefixes each of plain words. */
  public static CommandRule allowing(List<String> prefixes) {
    List<String> open = new ArrayList<>(ALWAYS_READING);
    open.addAll(prefixes);
    String programs = String.join("|", open).replaceAll("[.+]", "[$0]").replace(" ", " +");
    String command =
        "(("
            + (programs + ")( +" + WORD + ")*")
            + ("|find( +(" + OPERAND + "|" + FIND_OPTION + "))*")
            + ("|git +(log|diff)( +(" + OPERAND + "|" + GIT_OPTION + "))*")
            + ")( +2>(/dev/null|&1))*";
    return new CommandRule(
        "^ *" + command + "( *(&&|[|][|]?|;) *" + command + ")* *$",
        "Blocked: only these commands run here, with literal arguments and no redirection: "
            + String.join(", ", open)
            + ", and the common reading forms of find, git log and git diff.");
  }
}
