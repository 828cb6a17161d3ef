package dev.offstage.internal.agent.support;

import dev.offstage.event.StopReason;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells a failure's kind from its wording, which is all that most CLIs pass on. An HTTP status
 * among the words outranks the rest of them.
 */
public final class ErrorWords {
  /** For a CLI that calls it a success when the model's only reply is empty. */
  public static final String NO_REPLY = "The agent ended without a word or a tool call.";

  /** For a CLI that gives a code and no words. */
  public static final String CUT_AT_CAP =
      "The model's reply was cut at its limit on output tokens.";

  public static final String BROKE_OFF = "The model's reply broke off.";

  /** Vendors name the cause first, and may then quote a whole request. */
  private static final int READ_CHARS = 4096;

  /** Compiled when a turn first fails, so that other polls do not pay for it. */
  private static final class Patterns {
    static final Pattern STATUS =
        of("(?:^|\\b(?:HTTP|status(?:Code)?|error|code|rejected|request)\\W{1,3})([45]\\d\\d)\\b");

    static final Pattern QUOTA =
        of(
            "rate[ _-]?limit|too many requests|(?<!disk )quota|resource[ _]exhausted|throttl"
                + "|credit balance|\\bcredits\\b|billing|usage limit|hit your \\w* ?limit");

    static final Pattern CONTEXT =
        of(
            "(prompt|input|request) (is )?too (long|large)|request_too_large|input token count"
                + "|context[ _]?(window|length|limit|size|overflow)|too large to compact"
                + "|maximum (prompt|input) length|input exceeds the maximum"
                + "|reduce the length of the messages");

    static final Pattern KEY =
        of(
            "unauthori[sz]ed|unauthenticated|authentication|AuthError|not logged in|no credentials"
                + "|api[ _-]?key|invalid auth method|permission_error");

    static final Pattern NO_KEY =
        of(
            "no (api key|credentials)|not logged in|(set an|invalid) auth method"
                + "|(not found|must specify the|missing environment variable)\\W+\\w+_KEY");

    static final Pattern LONG_PROMPT = of("input exceeds the maximum|prompt is too long");

    static final Pattern OUTPUT = of("reason: max_output_tokens|output token maximum");

    static final Pattern REFUSAL =
        of(
            "content[ _-]?(filter|policy)|(model|provider) refused|\\brefusal\\b|\\bsafety\\b"
                + "|(usage|cyber)[ _]polic|prohibited_content|recitation|response was blocked"
                + "|was flagged|stopped with: (sensitive|blocklist|spii|image_)");

    static final Pattern OUTAGE =
        of(
            "overload|server[ _]error|unavailable|high (demand|load)|network|connect|socket|ECONN"
                + "|timed? ?out|terminated|fetch failed|error sending request|broke off"
                + "|stream (ended|closed|decode)");

    private static Pattern of(String regex) {
      return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }
  }

  private ErrorWords() {}

  public static StopReason reasonIn(String error) {
    int status = statusIn(error);
    if (status == 402 || status == 429) {
      return StopReason.RATE_LIMITED;
    } else if (status == 401) {
      return StopReason.UNAUTHORIZED;
    } else if (has(Patterns.QUOTA, error)) {
      return StopReason.RATE_LIMITED;
    } else if (status == 413 || has(Patterns.CONTEXT, error)) {
      return StopReason.CONTEXT_FULL;
    } else if (has(Patterns.OUTPUT, error)) {
      return StopReason.OUTPUT_LIMIT;
    } else if (has(Patterns.REFUSAL, error)) {
      return StopReason.REFUSED;
    }
    return status == 403 || has(Patterns.KEY, error) ? StopReason.UNAUTHORIZED : StopReason.ERROR;
  }

  /**
   * Why a CLI would not begin, if its stderr says so. The wording must be exact, since stderr also
   * has harmless remarks about keys and limits.
   */
  public static @Nullable StopReason reasonNotToBegin(String stderr) {
    if (has(Patterns.NO_KEY, stderr)) {
      return StopReason.UNAUTHORIZED;
    }
    return has(Patterns.LONG_PROMPT, stderr) ? StopReason.CONTEXT_FULL : null;
  }

  public static boolean isQuota(String error) {
    return reasonIn(error).equals(StopReason.RATE_LIMITED);
  }

  /** Whether the model could not be reached or was down, which is no fault of the request. */
  public static boolean isOutage(String error) {
    int status = statusIn(error);
    return status == 0 ? has(Patterns.OUTAGE, error) : status == 408 || status >= 500;
  }

  /** The words, led by the status if they lack it. Zero stands for none. */
  public static String withStatus(String error, long status) {
    return status < 400 || statusIn(error) == status ? error : "HTTP " + status + ": " + error;
  }

  private static int statusIn(String error) {
    Matcher status = matcher(Patterns.STATUS, error);
    return status.find() ? Integer.parseInt(status.group(1)) : 0;
  }

  private static boolean has(Pattern pattern, String error) {
    return matcher(pattern, error).find();
  }

  private static Matcher matcher(Pattern pattern, String error) {
    return pattern.matcher(error).region(0, Math.min(error.length(), READ_CHARS));
  }
}
