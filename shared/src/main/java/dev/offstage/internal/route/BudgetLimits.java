package dev.offstage.internal.route;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Checks;
import dev.offstage.internal.util.Environment;
import dev.offstage.internal.util.Text;
import dev.offstage.session.Budget;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A deployment's default budget and its ceiling, from settings like {@code usd=5,toolCalls=200}.
 */
record BudgetLimits(Budget byDefault, Budget ceiling) {
  private static final String DEFAULT = "OFFSTAGE_BUDGET";
  private static final String CEILING = "OFFSTAGE_MAX_BUDGET";
  private static final Pattern ENTRY =
      Pattern.compile("\\s*(usd|tokens|toolCalls)\\s*=\\s*([0-9.]+)\\s*");

  static BudgetLimits of(Environment environment) {
    return new BudgetLimits(read(environment, DEFAULT), read(environment, CEILING));
  }

  /** Each limit is the caller's, or else the default, or else the ceiling. */
  Budget applyTo(Budget asked) {
    Double usd = choose("usd", asked.usd(), byDefault.usd(), ceiling.usd());
    Long tokens = choose("tokens", asked.tokens(), byDefault.tokens(), ceiling.tokens());
    Integer calls =
        choose("toolCalls", asked.toolCalls(), byDefault.toolCalls(), ceiling.toolCalls());
    Budget budget = usd == null ? Budget.none() : Budget.none().withUsd(usd);
    budget = tokens == null ? budget : budget.withTokens(tokens);
    return calls == null ? budget : budget.withToolCalls(calls);
  }

  private static <T extends Comparable<T>> @Nullable T choose(
      String name, @Nullable T asked, @Nullable T usual, @Nullable T most) {
    T wanted = asked == null ? usual : asked;
    if (most == null || (wanted != null && wanted.compareTo(most) <= 0)) {
      return wanted;
    }
    if (asked != null) {
      throw Checks.invalid(
          "budget."
              + name
              + " is above this deployment's ceiling of "
              + most
              + " ("
              + CEILING
              + "). Ask for less.");
    }
    return most;
  }

  private static Budget read(Environment environment, String variable) {
    Budget budget = Budget.none();
    for (String entry :
        environment.get(variable).map(text -> text.split(",", -1)).orElse(new String[0])) {
      Matcher parts = ENTRY.matcher(entry);
      if (!parts.matches()) {
        throw badSetting(variable, entry);
      }
      try {
        budget =
            switch (parts.group(1)) {
              case "usd" -> budget.withUsd(Double.parseDouble(parts.group(2)));
              case "tokens" -> budget.withTokens(Long.parseLong(parts.group(2)));
              default -> budget.withToolCalls(Integer.parseInt(parts.group(2)));
            };
      } catch (NumberFormatException | OffstageException e) {
        throw badSetting(variable, entry);
      }
    }
    return budget;
  }

  private static OffstageException badSetting(String variable, String entry) {
    return new OffstageException(
        ErrorCode.UNSUPPORTED,
        variable
            + " has the entry "
            + Text.quoted(entry)
            + ". Write it like usd=5,tokens=2000000,toolCalls=200.");
  }
}
