package dev.offstage.internal.policy.gate;

import java.util.List;
import java.util.Set;

/** A git command that the caller allowed, and whose options we do not know one by one. */
final class AddedGitRule implements Rule {
  /** Many commands pass these on. Git also takes any beginning of a name. */
  private static final Set<String> WRITING_OR_RUNNING =
      Rule.names(
          "--exec --ext-diff --extcmd --open-files-in-pager --output --receive-pack --upload-pack");

  @Override
  public List<Word> paths(List<Word> arguments) throws Refusal {
    for (Word word : arguments.subList(0, Rule.endOfOptions(arguments))) {
      String name = word.optionName();
      if (name.length() > "--".length()
          && WRITING_OR_RUNNING.stream().anyMatch(option -> option.startsWith(name))) {
        throw Refusal.ofOption("git", word.text());
      }
    }
    return new AddedRule().paths(arguments);
  }
}
