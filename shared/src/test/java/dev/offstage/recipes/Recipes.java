package dev.offstage.recipes;

import dev.offstage.Offstage;
import dev.offstage.event.Event;
import dev.offstage.event.ToolNames;
import dev.offstage.sandbox.Permissions;
import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.daytona.Daytona;
import dev.offstage.sandbox.daytona.DaytonaSandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.EventPage;
import dev.offstage.session.PollOptions;
import dev.offstage.session.Repo;
import dev.offstage.session.Session;
import dev.offstage.session.SessionOptions;
import dev.offstage.session.TurnOptions;
import dev.offstage.tool.ToolResult;
import dev.offstage.tool.Workspace;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Programs as the first release's manual had them, which must keep working. */
final class Recipes {
  private Recipes() {}

  static Sandbox localSandbox() {
    Sandbox sandbox = LocalSandbox.of(Path.of("my-project"));
    return sandbox;
  }

  static Session startATurn(Sandbox sandbox) {
    SessionOptions options = SessionOptions.builder().sandbox(sandbox).cwd(".").build();
    Session session = Offstage.createSession("mock", options);
    session.start("Hello from the library");
    return session;
  }

  static void followATurn(Session session, PrintStream out) {
    PollOptions.Builder poll = PollOptions.builder().waitFor(Duration.ofSeconds(20));
    EventPage page = session.getEvents(PollOptions.START);
    while (true) {
      for (Event event : page.events()) {
        if (event instanceof Event.Token token) {
          out.print(token.text());
        } else if (event instanceof Event.ToolStart tool) {
          out.println("[" + ToolNames.display(tool.name()) + "]");
        }
      }
      if (!page.running()) {
        break;
      }
      page = session.getEvents(poll.cursor(page.cursor()).build());
    }
  }

  static Session carryOnElsewhere(String sessionId, Sandbox sandbox) {
    Session session = Offstage.getSession(sessionId, sandbox);
    session.start("Now add tests", TurnOptions.builder().turnId("add-tests").build());
    return session;
  }

  static Session workOnDaytona(Daytona daytona, String repositoryUrl, String apiKey) {
    DaytonaSandbox sandbox = daytona.create();
    SessionOptions options =
        SessionOptions.builder().sandbox(sandbox).repo(new Repo(repositoryUrl, "main")).build();
    Session session = Offstage.createSession("claude", options);
    session.start(
        "Fix the failing test",
        TurnOptions.builder().env(Map.of("ANTHROPIC_API_KEY", apiKey)).build());
    return session;
  }

  static List<ToolResult> useTheTools(Sandbox sandbox) {
    Workspace workspace = Workspace.of(sandbox).withPermissions(Permissions.SAFE);
    ToolResult listing = workspace.bash().call("ls | head");
    ToolResult refusal = workspace.bash().call("rm -rf node_modules");
    return List.of(listing, refusal);
  }
}
