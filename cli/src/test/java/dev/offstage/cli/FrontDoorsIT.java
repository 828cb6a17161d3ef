package dev.offstage.cli;

import static java.net.http.HttpResponse.BodyHandlers.ofString;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The page and the MCP server are whole in the command's jar, and cost nothing else anything. */
class FrontDoorsIT extends WithPackagedCli {
  @Test
  void theJarServesThePageAndItsLibrary() throws Exception {
    Running server = cli.start("ui");
    try {
      server.awaitStdout("\n");
      URI signIn = URI.create(server.stdout().strip());
      HttpClient browser =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .cookieHandler(new CookieManager())
              .build();

      assertThat(browser.send(HttpRequest.newBuilder(signIn).build(), ofString()).body())
          .contains("<title>Offstage");
      assertThat(
              browser
                  .send(
                      HttpRequest.newBuilder(signIn.resolve("/marked.esm.js")).build(), ofString())
                  .body())
          .contains("Lexer");
    } finally {
      server.process().destroyForcibly();
    }
  }

  @Test
  void theJarAnswersMcpWithNothingElseOnItsStreams() throws Exception {
    Running.Result result =
        cli.feed("{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/list\"}\n", "mcp").succeeded();

    assertThat(result.json().at("/result/tools")).hasSize(6);
    assertThat(result.stderr()).isEmpty();
  }

  @Test
  void anotherCommandLoadsNeither() throws Exception {
    cli.environment().put("JAVA_TOOL_OPTIONS", "-verbose:class");

    assertThat(cli.run("list").succeeded().stdout())
        .contains("dev.offstage.cli.ListCommand")
        .doesNotContain("dev.offstage.cli.ui.", "dev.offstage.cli.mcp.", "UiCommand", "McpCommand");
  }

  @Test
  void theLambdaPackageHoldsNeither() throws Exception {
    Path lambda =
        Path.of(System.getProperty("offstage.root"), "functions/target/offstage-functions.jar");
    try (ZipFile jar = new ZipFile(lambda.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .isNotEmpty()
          .noneMatch(name -> name.matches(".*(offstage/cli/|offstage-cli|webjars).*"));
    }
  }
}
