package dev.offstage.functions;

import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import java.util.Locale;

/** The functions that callers invoke. */
public enum LambdaFunction {
  START,
  POLL,
  CANCEL,
  TOOLS;

  /** The name in commands and log lines, such as {@code poll}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** This function's handler. It may serve any number of calls at once. */
  public RequestStreamHandler handler(Deployment deployment) {
    return switch (this) {
      case START -> new StartHandler(deployment);
      case POLL -> new PollHandler(deployment);
      case CANCEL -> new CancelHandler(deployment);
      case TOOLS -> new ToolsHandler(deployment);
    };
  }
}
