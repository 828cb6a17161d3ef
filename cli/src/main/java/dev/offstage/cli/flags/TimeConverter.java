package dev.offstage.cli.flags;

import dev.offstage.internal.util.Text;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a turn's limit: seconds, or hours, minutes and seconds in that order, as in 1h30m. */
final class TimeConverter implements ITypeConverter<Duration> {
  private static final Pattern TIME =
      Pattern.compile("(?:(\\d{1,9})h)?(?:(\\d{1,9})m)?(?:(\\d{1,9})s)?");

  @Override
  public Duration convert(String text) {
    Matcher time = TIME.matcher(text.matches("\\d+") ? text + "s" : text);
    if (text.isEmpty() || !time.matches()) {
      throw new TypeConversionException(
          Text.quoted(text) + " is not a time such as 90, 15m or 1h30m.");
    }
    Duration duration =
        Duration.ofHours(count(time.group(1)))
            .plusMinutes(count(time.group(2)))
            .plusSeconds(count(time.group(3)));
    if (duration.isZero() || duration.compareTo(Duration.ofDays(1)) > 0) {
      throw new TypeConversionException("it must be from 1s to 24h.");
    }
    return duration;
  }

  private static long count(@Nullable String digits) {
    return digits == null ? 0 : Long.parseLong(digits);
  }
}
