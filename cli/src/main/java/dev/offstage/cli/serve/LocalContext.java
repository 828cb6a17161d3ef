package dev.offstage.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.ClientContext;
import com.amazonaws.services.lambda.runtime.CognitoIdentity;
import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.LambdaLogger;
import dev.offstage.cli.terminal.Console;
import dev.offstage.cli.terminal.Console.Tone;
import dev.offstage.cli.terminal.Escapes;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.util.Ids;
import org.jspecify.annotations.Nullable;

/** What Lambda would tell a handler about one call. Its log is stderr. */
public final class LocalContext implements Context, LambdaLogger {
  /** More than a handler allows itself, so that its own limit holds. */
  private static final int TIME_LEFT_MILLIS = 60_000;

  private final String requestId = Ids.random();
  private final LambdaFunction function;
  private final Console console;

  public LocalContext(LambdaFunction function, Console console) {
    this.function = function;
    this.console = console;
  }

  @Override
  public void log(String line) {
    console.say(Tone.QUIET, Escapes.json(line.stripTrailing()));
  }

  @Override
  public void log(byte[] line) {
    log(new String(line, UTF_8));
  }

  @Override
  public LambdaLogger getLogger() {
    return this;
  }

  @Override
  public String getAwsRequestId() {
    return requestId;
  }

  @Override
  public String getFunctionName() {
    return function.wireName();
  }

  @Override
  public int getRemainingTimeInMillis() {
    return TIME_LEFT_MILLIS;
  }

  @Override
  public int getMemoryLimitInMB() {
    return (int) (Runtime.getRuntime().maxMemory() >> 20);
  }

  @Override
  public String getFunctionVersion() {
    return "$LATEST";
  }

  @Override
  public @Nullable String getInvokedFunctionArn() {
    return null;
  }

  @Override
  public @Nullable String getLogGroupName() {
    return null;
  }

  @Override
  public @Nullable String getLogStreamName() {
    return null;
  }

  @Override
  public @Nullable CognitoIdentity getIdentity() {
    return null;
  }

  @Override
  public @Nullable ClientContext getClientContext() {
    return null;
  }
}
