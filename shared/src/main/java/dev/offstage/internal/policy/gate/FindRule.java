package dev.offstage.internal.policy.gate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Lets {@code find} test and print, but not run, delete, write or follow links. */
final class FindRule implements Rule {
  private static final Set<String> ALONE =
      Rule.names(
          """
          -H -P -a -and -daystart -depth -empty -executable -false -ls -mount -nogroup -noleaf -not
          -nouser -o -or -print -print0 -prune -quit -readable -true -writable -xdev --help
          --version""");

  private static final Set<String> WITH_TEXT =
      Rule.names(
          """
          -amin -atime -cmin -ctime -fstype -gid -group -ilname -iname -inum -ipath -iregex
          -iwholename -links -lname -maxdepth -mindepth -mmin -mtime -name -newerat -newerct
          -newermt -path -perm -printf -regex -regextype -size -type -uid -user -wholename
          -xtype""");

  private static final Set<String> WITH_FILE = Rule.names("-anewer -cnewer -newer -samefile");

  @Override
  public List<Word> paths(List<Word> arguments) throws Refusal {
    List<Word> paths = new ArrayList<>();
    boolean inExpression = false;
    boolean hasStart = false;
    for (int i = 0; i < arguments.size(); i++) {
      Word word = arguments.get(i);
      if (!word.isOption()) {
        paths.add(word);
        hasStart |= !inExpression;
      } else if (WITH_TEXT.contains(word.text()) && i + 1 < arguments.size()) {
        Word value = arguments.get(++i);
        // Without a starting point, BSD's find reads -fstype as -f stype, and then an option.
        if (value.isOption() && !hasStart && !value.text().matches("-\\d\\w*")) {
          throw new Refusal("find needs a starting point, such as ., before its tests");
        }
        if (value.glob()) {
          paths.add(value);
        }
        inExpression = true;
      } else if (WITH_FILE.contains(word.text()) && i + 1 < arguments.size()) {
        paths.add(arguments.get(++i));
        inExpression = true;
      } else if (!ALONE.contains(word.text())) {
        throw Refusal.ofOption("find", word.text());
      }
    }
    return paths;
  }
}
