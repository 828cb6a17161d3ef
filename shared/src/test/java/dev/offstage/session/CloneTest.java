package dev.offstage.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.offstage.error.ErrorCode;
import dev.offstage.event.Event;
import dev.offstage.testkit.real.SystemTools;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CloneTest extends SessionFixture {
  private static final String TOKEN = "made-up-git-token";
  private static final TurnOptions WITH_TOKEN =
      TurnOptions.builder().env(Map.of("GITHUB_TOKEN", TOKEN)).build();

  private final List<HttpServer> servers = new CopyOnWriteArrayList<>();
  private final List<String> credentialsSeen = new CopyOnWriteArrayList<>();

  @BeforeEach
  void makeRepository() {
    String output =
        machine
            .exec(
                """
            set -e
            git init -q origin && cd origin
            commit() { echo "$1" >file; git add file; git -c user.name=t -c user.email=t@example.com commit -qm "$1"; }
            commit old; git branch earlier; commit new; git update-server-info; echo made
            """)
            .output();
    assertThat(output).endsWith("made\n");
  }

  @AfterEach
  void stopServers() {
    servers.forEach(server -> server.stop(0));
  }

  @Test
  void theRepositoryIsClonedOnceAndTheDiffHoldsOnlyTheTurnsWork() {
    machine.install("claude", FAKE_CLAUDE + "cat >>file; init; result");
    Session session = claude(options -> options.repo(new Repo(machine.home + "/origin", null)));

    List<Event> first = run(session, "one\n");
    List<Event> second = run(session, "two\n");

    assertThat(notices(first)).containsExactly("Cloning the repository.");
    assertThat(notices(second)).isEmpty();
    assertThat(session.diff().diff()).endsWith(" new\n+one\n+two\n");
  }

  @Test
  void theRefMayBeABranchOrACommit() {
    String commit = machine.exec("git -C origin rev-parse earlier").output().strip();
    for (String ref : List.of("earlier", commit)) {
      run(
          create("mock", options -> options.cwd(ref).repo(new Repo(machine.home + "/origin", ref))),
          "go");

      assertThat(machine.home.resolve(ref).resolve("file")).hasContent("old");
    }
  }

  @Test
  void aFailedCloneEndsTheTurnWithGitsWordsAndTheNextTurnTriesAgain() {
    Session session =
        create("mock", options -> options.repo(new Repo(machine.home + "/later", null)));

    assertThat(errorOf(run(session, "go"))).contains("Could not clone", "does not exist");
    assertThat(machine.home.resolve("workspace")).isEmptyDirectory();
    machine.exec("mv origin later");
    assertThat(errorOf(run(session, "go"))).isNull();
  }

  @Test
  void aFolderThatHoldsFilesIsNotClonedInto() {
    Session session =
        create("mock", options -> options.cwd("origin").repo(new Repo("elsewhere", null)));

    assertThat(errorOf(run(session, "go"))).contains("cwd is not empty");
  }

  @Test
  void aTokenServesAPrivateRepositoryAndIsLeftInNoFile() throws IOException {
    machine.exec("git config --global credential.helper store");
    Repo repo = new Repo(serve(null), null);
    Session session = create("mock", options -> options.repo(repo));

    assertThat(errorOf(run(session, "no token"))).contains("Could not clone");
    session.start("go", WITH_TOKEN);

    assertThat(errorOf(drain(session))).isNull();
    assertThat(machine.home.resolve("workspace/file")).hasContent("new");
    assertThat(credentialsSeen).contains("x-access-token:" + TOKEN);
    assertThat(filesWith(TOKEN)).isEmpty();
  }

  @Test
  void aRedirectDoesNotTakeTheTokenToAnotherServer() throws IOException {
    Repo repo = new Repo(serve(serve(null)), null);
    Session session = create("mock", options -> options.repo(repo));

    session.start("go", WITH_TOKEN);

    assertThat(errorOf(drain(session))).contains("Could not clone");
    assertThat(credentialsSeen).isNotEmpty().containsOnly("");
  }

  @Test
  void aCancelDuringTheMoveLeavesWhatTheNextTurnCanFinish() throws IOException {
    Path real = SystemTools.folder().resolve("mv").toRealPath();
    // Half of a copy between file systems; then all of it; then half of the entries.
    Map<String, String> cutShort =
        Map.of(
            "*/clone", "mkdir \"$2\"; touch \"$2/half\"",
            "*/cloning", real + " \"$@\"",
            "*/.offstage-clone-*/*", real + " \"$1\" \"$(dirname \"$1\")/..\"");
    int round = 0;
    for (Map.Entry<String, String> step : cutShort.entrySet()) {
      String name = "round" + round++;
      machine.install(
          "mv",
          """
          case $1 in %s) [ -e "$HOME/%s.pid" ] || { %s; echo $$ >"$HOME/%s.pid"; exec sleep 600; } ;; esac
          exec %s "$@"
          """
              .formatted(step.getKey(), name, step.getValue(), name, real));
      Session session =
          create(
              "mock", options -> options.cwd(name).repo(new Repo(machine.home + "/origin", null)));
      session.start("go");
      eventually(() -> Files.exists(machine.home.resolve(name + ".pid")));
      session.cancel();

      assertThat(errorOf(run(session, "again"))).isNull();
      assertThat(machine.exec("cd " + name + "; ls -A; git status -s").output())
          .isEqualTo(".git\nfile\n");
    }
  }

  @Test
  void aUrlThatIsAnOptionOrHoldsCredentialsIsRefused() {
    assertFails(ErrorCode.INVALID_REQUEST, "dash", () -> new Repo("--upload-pack=x", null));
    assertFails(ErrorCode.INVALID_REQUEST, "dash", () -> new Repo("x", "--orphan"));
    assertFails(
        ErrorCode.INVALID_REQUEST,
        "GIT_TOKEN",
        () -> new Repo("https://token@example.com/a", null));
  }

  /** Serves the repository behind the token, or redirects to {@code elsewhere}. */
  private String serve(String elsewhere) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            if (elsewhere == null) {
              answer(exchange);
            } else {
              exchange.getResponseHeaders().add("Location", elsewhere + exchange.getRequestURI());
              exchange.sendResponseHeaders(302, -1);
            }
          }
        });
    server.start();
    servers.add(server);
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private void answer(HttpExchange exchange) throws IOException {
    String header = exchange.getRequestHeaders().getFirst("Authorization");
    String credentials =
        header == null
            ? ""
            : new String(Base64.getDecoder().decode(header.substring("Basic ".length())), UTF_8);
    credentialsSeen.add(credentials);
    Path file = machine.home.resolve("origin/.git" + exchange.getRequestURI().getPath());
    if (!credentials.endsWith(":" + TOKEN)) {
      exchange.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"git\"");
      exchange.sendResponseHeaders(401, -1);
    } else if (Files.isRegularFile(file)) {
      exchange.sendResponseHeaders(200, 0);
      Files.copy(file, exchange.getResponseBody());
    } else {
      exchange.sendResponseHeaders(404, -1);
    }
  }
}
