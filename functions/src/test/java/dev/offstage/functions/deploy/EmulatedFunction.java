package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.aws.FakeAws;
import dev.offstage.testkit.aws.LambdaRuntime;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/**
 * One of the template's functions, as packaged, under AWS's runtime emulator and runtime client.
 */
final class EmulatedFunction implements AutoCloseable {
  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Process emulator;
  private final Path log;
  private final int port;

  /** Like {@code sam local invoke}, it overrides only the variables that the template declares. */
  EmulatedFunction(String function, Map<String, String> overrides, Path scratch)
      throws IOException {
    Path home = Files.createDirectory(scratch.resolve(function));
    int runtimePort;
    try (ServerSocket first = freePort();
        ServerSocket second = freePort()) {
      port = first.getLocalPort();
      runtimePort = second.getLocalPort();
    }
    ProcessBuilder builder =
        RealPrograms.command(
            home,
            "aws-lambda-rie",
            "--runtime-interface-emulator-address=127.0.0.1:" + port,
            "--runtime-api-address=127.0.0.1:" + runtimePort);
    builder
        .command()
        .addAll(LambdaRuntime.command(Checkout.ROOT, Template.setting(function, "Handler"), home));
    Map<String, String> environment = builder.environment();
    Template.variables(function)
        .forEach((name, value) -> environment.put(name, overrides.getOrDefault(name, value)));
    environment.put("AWS_REGION", Template.REGION);
    environment.put("AWS_ACCESS_KEY_ID", function); // Which tells the account whose role to apply.
    environment.put("AWS_SECRET_ACCESS_KEY", FakeAws.SECRET_KEY);
    environment.put("AWS_LAMBDA_FUNCTION_TIMEOUT", Template.setting(function, "Timeout"));
    log = home.resolve("log");
    emulator = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .ignoreExceptions()
        .until(this::connects);
  }

  /** The reply, or {@code {errorType, errorMessage}}. The emulator takes one call at a time. */
  synchronized JsonNode invoke(JsonNode event) throws IOException, InterruptedException {
    URI uri = URI.create("http://127.0.0.1:" + port + "/2015-03-31/functions/function/invocations");
    HttpRequest request =
        HttpRequest.newBuilder(uri)
            .POST(HttpRequest.BodyPublishers.ofString(event.toString()))
            .build();
    String reply = HTTP.send(request, HttpResponse.BodyHandlers.ofString()).body();
    if (!reply.startsWith("{") && !reply.equals("null")) {
      throw new IOException("The emulator answered \"" + reply + "\" and logged:\n" + log());
    }
    return JSON.readTree(reply);
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    emulator.descendants().forEach(ProcessHandle::destroyForcibly);
    emulator.destroyForcibly().onExit().join();
  }

  private boolean connects() throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    }
  }

  private static ServerSocket freePort() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }
}
