package dev.offstage.testkit.daytona;

import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Handler;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Daytona's proxy, and behind it the daemon in each sandbox. */
final class ToolboxRoutes implements Handler {
  private static final Pattern ROUTE = Pattern.compile("/toolbox/([^/]+)/(.+)");

  private final Fleet fleet;
  private final Execute execute;

  ToolboxRoutes(Fleet fleet, Execute execute) {
    this.fleet = fleet;
    this.execute = execute;
  }

  /** The same for a wrong key and for a sandbox that is gone. */
  static Refusal badToken() {
    return new Refusal(401, "unauthorized: authentication failed: Bearer token is invalid");
  }

  @Override
  public Reply handle(Request request) throws IOException, InterruptedException {
    try {
      Matcher route = ROUTE.matcher(request.path());
      if (!route.matches() || !FakeDaytona.isAuthorized(request)) {
        throw badToken();
      }
      FakeSandbox box = fleet.withId(route.group(1)).orElseThrow(ToolboxRoutes::badToken);
      boolean isActivity = !request.header("X-Daytona-Skip-Last-Activity-Update").equals("true");
      box.admit(isActivity);
      try {
        return serve(request.method() + " " + route.group(2), box, request);
      } finally {
        box.release(isActivity);
      }
    } catch (Refusal refusal) {
      return Bodies.error(request, refusal);
    }
  }

  @Override
  public Reply refuse(Request request, Fault.Refuse refusal) {
    Reply reply = Bodies.error(request, new Refusal(refusal.status(), "Injected fault"));
    int seconds = refusal.retryAfterSeconds();
    return seconds == 0
        ? reply
        : reply.withHeader("Retry-After-authenticated", Integer.toString(seconds));
  }

  private Reply serve(String route, FakeSandbox box, Request request)
      throws IOException, InterruptedException {
    return switch (route) {
      case "POST process/execute" -> execute.run(box, Bodies.parse(request));
      case "POST files/bulk-upload" -> FileRoutes.bulkUpload(box.home(), request);
      case "GET files/download" -> FileRoutes.download(box.home(), request);
      case "GET work-dir", "GET user-home-dir" ->
          Bodies.reply(200, Bodies.object().put("dir", box.home().toString()));
      default -> throw new Refusal(404, "404 page not found");
    };
  }
}
