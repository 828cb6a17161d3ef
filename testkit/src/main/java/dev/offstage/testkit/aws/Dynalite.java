package dev.offstage.testkit.aws;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;

/** The pinned dynalite, an outside implementation of DynamoDB, with {@link FakeAws#TABLE} made. */
public final class Dynalite implements AutoCloseable {
  /** Its own command cannot pick a free port. This one also exits when our JVM does. */
  private static final String SERVE =
      """
      const server = require(process.argv[1])({createTableMs: 0});
      server.listen(0, '127.0.0.1', () => console.log(server.address().port));
      process.stdin.on('end', () => process.exit()).resume();
      """;

  private static final String CREATE_TABLE =
      """
      {"TableName": "%s", "BillingMode": "PAY_PER_REQUEST",
       "KeySchema": [{"AttributeName": "sessionId", "KeyType": "HASH"}],
       "AttributeDefinitions": [{"AttributeName": "sessionId", "AttributeType": "S"}]}
      """
          .formatted(FakeAws.TABLE);

  private final Process process;
  private final String url;

  private Dynalite(Process process, String url) {
    this.process = process;
    this.url = url;
  }

  public static Dynalite start(Path scratch) throws IOException, InterruptedException {
    String module =
        RealPrograms.program("dynalite").toRealPath().resolveSibling("index.js").toString();
    Process process =
        RealPrograms.command(scratch, "node", "-e", SERVE, module)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String port = process.inputReader(UTF_8).readLine();
    if (port == null) {
      throw new IOException("dynalite exited with " + process.waitFor());
    }
    Dynalite dynalite = new Dynalite(process, "http://127.0.0.1:" + port);
    dynalite.call("CreateTable", CREATE_TABLE);
    String describe = "{\"TableName\":\"" + FakeAws.TABLE + "\"}";
    while (!dynalite.call("DescribeTable", describe).contains("\"ACTIVE\"")) {
      Thread.sleep(10);
    }
    return dynalite;
  }

  public String url() {
    return url;
  }

  /** The variables that aim Offstage here, {@code OFFSTAGE_TABLE} among them. */
  public Map<String, String> environment() {
    return FakeAws.environment(url);
  }

  /** What the table holds, as the text of a Scan's reply. */
  public String scan() throws IOException, InterruptedException {
    return call("Scan", "{\"TableName\":\"" + FakeAws.TABLE + "\"}");
  }

  @Override
  public void close() {
    process.destroy();
  }

  /** dynalite wants a signature's headers, but does not check it. */
  private String call(String operation, String body) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Content-Type", "application/x-amz-json-1.0")
            .header("X-Amz-Target", "DynamoDB_20120810." + operation)
            .header("X-Amz-Date", "20260101T000000Z")
            .header("Authorization", "AWS4-HMAC-SHA256 Credential=a, SignedHeaders=b, Signature=c")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> reply =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    if (reply.statusCode() != 200) {
      throw new IOException("dynalite refused " + operation + ": " + reply.body());
    }
    return reply.body();
  }
}
