package dev.offstage.functions;

import com.amazonaws.services.lambda.runtime.RequestStreamHandler;
import dev.offstage.functions.internal.runtime.CallLog;
import dev.offstage.functions.internal.runtime.Priming;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.service.Deployment;
import dev.offstage.internal.util.Environment;

/** Gives the handlers to a process that is no Lambda function, such as {@code offstage serve}. */
public final class Handlers {
  private Handlers() {}

  /** A deployment whose requests are counted in each call's log line. */
  public static Deployment deployment(Environment environment) {
    return new Deployment(environment, CallLog::countSandboxRequest);
  }

  /** A handler that may serve any number of calls at once. */
  public static RequestStreamHandler of(LambdaFunction function, Deployment deployment) {
    return switch (function) {
      case START -> new StartHandler(deployment);
      case POLL -> new PollHandler(deployment);
      case CANCEL -> new CancelHandler(deployment);
      case TOOLS -> new ToolsHandler(deployment);
    };
  }

  /** The process's own deployment, which is primed before SnapStart takes its snapshot. */
  static Deployment forLambda() {
    Deployment deployment = deployment(Environment.system());
    Priming.register(deployment, PollHandler::new);
    return deployment;
  }
}
