package dev.offstage.cli.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.cli.Workstation;
import dev.offstage.cli.support.PassedVariables;
import dev.offstage.internal.util.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageServerTest {
  private Workstation machine;
  private PageServer server;
  private String host;
  private String bearer;
  private String signIn;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    machine = new Workstation(scratch);
    machine.fakeClaude();
    PassedVariables variables = new PassedVariables(Map.of("NAMED", "mine"), List.of());
    server = new PageServer(0, new PageCalls(machine.client(), "mock", machine.project, variables));
    host = "Host: " + server.signInUrl().getAuthority();
    signIn = "GET /?" + server.signInUrl().getQuery();
    bearer = "Authorization: Bearer " + server.signInUrl().getQuery().replace("token=", "");
  }

  @AfterEach
  void stop() {
    server.close();
    machine.close();
  }

  @Test
  void nothingIsServedWithoutTheToken() throws IOException {
    for (String request :
        List.of(
            "GET /",
            "GET /main.js",
            "GET /?token=",
            signIn + "0",
            "GET /api/about",
            "POST /api/sessions")) {
      assertThat(send(request, "", host))
          .as(request)
          .startsWith("HTTP/1.1 401")
          .doesNotContain("cookie");
      assertThat(send(request, "", host, bearer + "0")).as(request).startsWith("HTTP/1.1 401");
    }
    assertThat(send("GET /api/about", "", host, bearer)).startsWith("HTTP/1.1 200");
  }

  @Test
  void theCookieOpensThePagesFilesAndNoCall() throws IOException {
    String cookie = cookie();

    assertThat(send("GET /", "", host, cookie)).contains("<title>Offstage", "default-src 'none'");
    assertThat(send("GET /marked.esm.js", "", host, cookie)).contains("text/javascript", "Lexer");
    assertThat(send("GET /api/sessions", "", host, cookie)).startsWith("HTTP/1.1 401");
    String asToken = "Authorization: Bearer " + cookie.substring(cookie.lastIndexOf('=') + 1);
    assertThat(send("GET /api/sessions", "", host, asToken)).startsWith("HTTP/1.1 401");
  }

  @Test
  void anotherHostNameOrOriginIsRefusedEvenWithTheToken() throws IOException {
    int port = server.signInUrl().getPort();
    for (String request : List.of(signIn, "GET /api/about")) {
      assertThat(send(request, "", "Host: example.com:" + port, bearer)).startsWith("HTTP/1.1 401");
      for (String origin : List.of("null", "http://example.com", "http://127.0.0.1:1")) {
        assertThat(send(request, "", host, bearer, "Origin: " + origin))
            .startsWith("HTTP/1.1 401")
            .doesNotContain("Access-control");
      }
      assertThat(send(request, "", host, bearer, "Origin: http://127.0.0.1:" + port))
          .startsWith("HTTP/1.1 200");
    }
  }

  @Test
  void nothingElseInTheJarIsServed() throws IOException {
    String cookie = cookie();
    for (String path :
        List.of("/PageFiles.class", "/../mcp/tools.json", "/%2e%2e/ui/main.js", "/absent.js")) {
      assertThat(send("GET " + path, "", host, cookie)).as(path).startsWith("HTTP/1.1 404");
    }
  }

  @Test
  void aSessionWorksInTheCurrentFolderWithItsKeyAndTheNamedVariables() throws Exception {
    Files.writeString(machine.root.resolve("agent.sh"), "env >seen");

    String reply =
        send("POST /api/sessions", "{\"provider\":\"claude\",\"prompt\":\"hi\"}", host, bearer);

    JsonNode started = Json.parse(reply.substring(reply.indexOf("\r\n\r\n")));
    machine.client().session(started.path("sessionId").asText()).turn("first").await();
    assertThat(machine.project.resolve("seen"))
        .content()
        .contains("NAMED=mine", "ANTHROPIC_API_KEY=sk-made-up");
  }

  @Test
  void aBadCallIsAProblemThatNamesItsCause() throws IOException {
    Map<String, String> causes =
        Map.of(
            "{",
            "not valid JSON",
            "[]",
            "a JSON object",
            "{\"provider\":\"mock\",\"cwd\":1}",
            "cwd must be text",
            " ".repeat(5 << 20),
            "larger than 4 MiB");
    for (Map.Entry<String, String> bad : causes.entrySet()) {
      assertThat(send("POST /api/sessions", bad.getKey(), host, bearer))
          .contains("application/problem+json", bad.getValue());
    }
    assertThat(send("GET /api/sessions/gone", "", host, bearer))
        .contains("404", "session_not_found");
  }

  private String cookie() throws IOException {
    String reply = send(signIn, "", host);
    assertThat(reply).contains("HttpOnly");
    return "Cookie: other=1; " + reply.replaceFirst("(?is).*?set-cookie: ([^;]*).*", "$1");
  }

  /** Over a bare socket, since HTTP clients do not let a caller choose the Host. */
  private String send(String request, String body, String... headers) throws IOException {
    try (Socket socket =
        new Socket(
            InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), server.signInUrl().getPort())) {
      String head =
          request
              + " HTTP/1.1\r\n"
              + String.join("\r\n", headers)
              + "\r\nConnection: close\r\nContent-Length: "
              + body.length();
      socket.getOutputStream().write((head + "\r\n\r\n" + body).getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
