package dev.offstage.testkit.aws;

import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.testkit.real.RealPrograms;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * One function's process under AWS's runtime client, with Lambda's Runtime API stood in for. It can
 * take the process through SnapStart's hooks, though no snapshot is taken between them.
 */
public final class LambdaRuntime implements AutoCloseable {
  private static final String CLIENT_PACKAGE = "com.amazonaws.services.lambda.runtime.api.client";
  private static final long PATIENCE_SECONDS = 120;
  private static final long CALL_MILLIS = 28_000;

  private final Traffic traffic = new Traffic();
  private final BlockingQueue<byte[]> events = new LinkedBlockingQueue<>();
  private final BlockingQueue<Request> replies = new LinkedBlockingQueue<>();
  private final CountDownLatch ready = new CountDownLatch(1);
  private final LoopbackServer api = LoopbackServer.start("runtime", traffic, this::answer);
  private final Process process;
  private final Path log;

  /**
   * Starts the process, and waits until it asks for its first event.
   *
   * @param checkout the project's folder, with the package built
   * @param snapStart whether to run the hooks, with credentials from an endpoint as SnapStart has
   *     it
   */
  public LambdaRuntime(
      Path checkout, String handler, Map<String, String> variables, boolean snapStart, Path home)
      throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command(checkout, handler, home));
    Map<String, String> environment = builder.environment();
    environment.clear();
    environment.putAll(RealPrograms.environment(home));
    environment.putAll(variables);
    environment.put("AWS_LAMBDA_RUNTIME_API", "127.0.0.1:" + api.port());
    if (snapStart) {
      environment.put("AWS_LAMBDA_INITIALIZATION_TYPE", "snap-start");
      environment.put("AWS_CONTAINER_CREDENTIALS_FULL_URI", api.url() + "/credentials");
    } else {
      environment.put("AWS_ACCESS_KEY_ID", FakeAws.ACCESS_KEY);
      environment.put("AWS_SECRET_ACCESS_KEY", FakeAws.SECRET_KEY);
    }
    log = Files.createTempFile(home, "function", ".log");

    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    if (!ready.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      close();
      throw new IOException(handler + " did not start:\n" + log());
    }
  }

  /** The command line that runs a handler of the package under the runtime client. */
  public static List<String> command(Path checkout, String handler, Path scratch)
      throws IOException {
    Path jars = checkout.resolve("target/lambda-runtime");
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-Dorg.crac.Core.Compat=com.amazonaws.services.lambda.crac",
        "-D" + CLIENT_PACKAGE + ".runtimeapi.NativeClient.JNI=" + nativeLibrary(jars, scratch),
        "-cp",
        checkout.resolve("functions/target/offstage-functions.jar")
            + File.pathSeparator
            + jars
            + "/*",
        CLIENT_PACKAGE + ".AWSLambda",
        handler);
  }

  /**
   * Left to itself the client unpacks it to one fixed path, where two processes crash each other.
   */
  private static Path nativeLibrary(Path jars, Path scratch) throws IOException {
    String cpu = System.getProperty("os.arch").equals("aarch64") ? "aarch_64" : "x86_64";
    try (DirectoryStream<Path> client = Files.newDirectoryStream(jars, "*interface-client*");
        FileSystem jar = FileSystems.newFileSystem(client.iterator().next())) {
      Path library = jar.getPath("jni/libaws-lambda-jni.linux-" + cpu + ".so");
      return Files.write(
          Files.createTempFile(scratch, "client", ".so"), Files.readAllBytes(library));
    }
  }

  /** The function's reply, with status 500 if it threw. */
  public synchronized Reply invoke(byte[] event) throws IOException, InterruptedException {
    events.put(event);
    Request reply = replies.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
    if (reply == null) {
      throw new IOException("The function did not answer:\n" + log());
    }
    return Reply.json(reply.path().endsWith("/error") ? 500 : 200, reply.text());
  }

  /** The last word or two of each path that the process has asked for, in order. */
  public List<String> requests() {
    return traffic.log().stream()
        .map(sent -> sent.request().path().replaceFirst(".*/runtime/|^/", ""))
        .toList();
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    api.close();
  }

  private Reply answer(Request request) throws InterruptedException {
    if (request.path().equals("/credentials")) {
      return Reply.json(
          200,
          AwsCall.MAPPER
              .createObjectNode()
              .put("AccessKeyId", FakeAws.ACCESS_KEY)
              .put("SecretAccessKey", FakeAws.SECRET_KEY)
              .put("Token", "made-up-token")
              .put("Expiration", Instant.now().plusSeconds(3600).toString())
              .toString());
    } else if (request.path().endsWith("/restore/next")) {
      return Reply.empty(200);
    } else if (request.path().endsWith("/invocation/next")) {
      ready.countDown();
      return Reply.of(200, "application/json", events.take())
          .withHeader("Lambda-Runtime-Aws-Request-Id", UUID.randomUUID().toString())
          .withHeader(
              "Lambda-Runtime-Deadline-Ms",
              Long.toString(System.currentTimeMillis() + CALL_MILLIS));
    }
    replies.put(request);
    return Reply.empty(202);
  }
}
