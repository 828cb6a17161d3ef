package dev.offstage.testkit.aws;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.http.Traffic;
import dev.offstage.testkit.real.RealPrograms;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * An AWS account on loopback: MiniStack, which runs no Java, and a {@link LambdaRuntime} for each
 * version of a function that it invokes. The one stack in it is named {@code offstage}.
 */
public final class MiniStack implements AutoCloseable {
  public static final String REGION = "us-east-1";

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Pattern OUTPUT =
      Pattern.compile("<OutputKey>(\\w+)</OutputKey>\\s*<OutputValue>([^<]*)<");

  private final Path home;
  private final Path checkout;
  private final String url;
  private final Process process;
  private final Map<String, LambdaRuntime> running = new LinkedHashMap<>();
  private final LoopbackServer functions =
      LoopbackServer.start("functions", new Traffic(), this::invoke);

  /** {@code checkout} is the project's folder, with the package built. */
  public MiniStack(Path home, Path checkout) throws IOException, InterruptedException {
    this.home = home;
    this.checkout = checkout;
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    url = "http://127.0.0.1:" + port;
    ProcessBuilder server = RealPrograms.command(home, "ministack");
    server
        .environment()
        .putAll(
            Map.of(
                "BIND_HOST", "127.0.0.1",
                "GATEWAY_PORT", Integer.toString(port),
                "SFTP_ENABLED", "0",
                "IOT_MTLS_ENABLED", "0",
                // It would otherwise look for containers of its own in this machine's Docker.
                "DOCKER_HOST", "unix://" + home.resolve("no-docker")));
    Path log = home.resolve("ministack.log");
    process = server.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    while (!Files.readString(log).contains("Running on")) {
      if (process.waitFor(50, TimeUnit.MILLISECONDS)) {
        throw new IOException("MiniStack exited:\n" + Files.readString(log));
      }
    }
  }

  /** The variables that aim a client at this account. */
  public Map<String, String> environment() {
    return Map.of(
        "AWS_ENDPOINT_URL", url,
        "AWS_REGION", REGION,
        "AWS_DEFAULT_REGION", REGION,
        "AWS_ACCESS_KEY_ID", FakeAws.ACCESS_KEY,
        "AWS_SECRET_ACCESS_KEY", FakeAws.SECRET_KEY);
  }

  /** Runs {@code sam deploy} on a copy that has one more variable: where its functions run. */
  public void deploy(Path template, String parameters) throws IOException, InterruptedException {
    String copy =
        Files.readString(template)
            .replace("CodeUri: ", "CodeUri: " + checkout + "/")
            .replace("DefinitionUri: ", "DefinitionUri: " + template.getParent() + "/")
            .replace(
                "OFFSTAGE_DEBUG:",
                "MINISTACK_LAMBDA_PROXY_URL: " + functions.url() + "\n        OFFSTAGE_DEBUG:");
    Path file = Files.writeString(home.resolve("template.yaml"), copy);
    sam(
        "deploy",
        "--template",
        file.toString(),
        "--resolve-s3",
        "--capabilities",
        "CAPABILITY_IAM",
        "--parameter-overrides",
        parameters);
  }

  public void delete() throws IOException, InterruptedException {
    sam("delete", "--no-prompts");
  }

  /** The stack's outputs, by name. */
  public Map<String, String> outputs() throws IOException, InterruptedException {
    String query = "Action=DescribeStacks&Version=2010-05-15&StackName=offstage";
    Matcher output =
        OUTPUT.matcher(
            send(
                "cloudformation",
                "POST",
                "/",
                query,
                "Content-Type",
                "application/x-www-form-urlencoded"));
    return output
        .results()
        .collect(Collectors.toMap(found -> found.group(1), found -> found.group(2)));
  }

  /**
   * Calls an API whose operation is named in a header, such as {@code
   * AWSStepFunctions.StartExecution}.
   */
  public JsonNode call(String service, String target, Map<String, ?> request)
      throws IOException, InterruptedException {
    String body = AwsCall.MAPPER.writeValueAsString(request);
    return AwsCall.MAPPER.readTree(
        send(
            service,
            "POST",
            "/",
            body,
            "X-Amz-Target",
            target,
            "Content-Type",
            "application/x-amz-json-1.0"));
  }

  /** Calls a REST API, such as Lambda's. */
  public JsonNode rest(String service, String method, String path, Map<String, ?> request)
      throws IOException, InterruptedException {
    String body = method.equals("GET") ? "" : AwsCall.MAPPER.writeValueAsString(request);
    return AwsCall.MAPPER.readTree(
        send(service, method, path, body, "Content-Type", "application/json"));
  }

  /**
   * Makes routes, which MiniStack does not take from an HTTP API's definition, and gives their URL.
   *
   * @param aliases the ARN to invoke, by route
   */
  public String addRoutes(String apiUrl, Map<String, String> aliases)
      throws IOException, InterruptedException {
    String id = apiUrl.replaceFirst("https://(\\w+)\\..*", "$1");
    for (Map.Entry<String, String> route : aliases.entrySet()) {
      JsonNode integration =
          rest(
              "apigateway",
              "POST",
              "/v2/apis/" + id + "/integrations",
              Map.of(
                  "integrationType",
                  "AWS_PROXY",
                  "integrationUri",
                  route.getValue(),
                  "payloadFormatVersion",
                  "2.0"));
      rest(
          "apigateway",
          "POST",
          "/v2/apis/" + id + "/routes",
          Map.of(
              "routeKey",
              route.getKey(),
              "authorizationType",
              "AWS_IAM",
              "target",
              "integrations/" + integration.path("integrationId").asText()));
    }
    return url + "/_aws/execute-api/" + id + "/$default";
  }

  /** The process of the latest version that has been invoked of a function, by part of its name. */
  public synchronized LambdaRuntime function(String name) {
    return running.entrySet().stream()
        .filter(entry -> entry.getKey().contains(name))
        .reduce((older, newer) -> newer)
        .orElseThrow()
        .getValue();
  }

  @Override
  public synchronized void close() {
    process.destroyForcibly().onExit().join();
    functions.close();
    running.values().forEach(LambdaRuntime::close);
  }

  private Reply invoke(Request request) throws IOException, InterruptedException {
    String name = request.header("X-Amzn-Lambda-Function-Name");
    return started(name, request.header("X-Amzn-Lambda-Function-Version")).invoke(request.body());
  }

  private synchronized LambdaRuntime started(String name, String version)
      throws IOException, InterruptedException {
    LambdaRuntime runtime = running.get(name + ":" + version);
    if (runtime == null) {
      JsonNode settings =
          rest(
              "lambda",
              "GET",
              "/2015-03-31/functions/" + name + "/configuration?Qualifier=" + version,
              Map.of());
      Map<String, String> variables = new HashMap<>();
      settings
          .at("/Environment/Variables")
          .forEachEntry((key, value) -> variables.put(key, value.asText()));
      variables.putAll(
          Map.of("AWS_ENDPOINT_URL", url, "AWS_REGION", REGION, "OFFSTAGE_DEBUG", "1"));
      // The hooks are the same for every function, and take seconds, so one function runs them.
      runtime =
          new LambdaRuntime(
              checkout, settings.path("Handler").asText(), variables, name.contains("Poll"), home);
      running.put(name + ":" + version, runtime);
    }
    return runtime;
  }

  private void sam(String... arguments) throws IOException, InterruptedException {
    ProcessBuilder sam = RealPrograms.command(home, "sam", arguments);
    sam.command().addAll(List.of("--stack-name", "offstage", "--region", REGION));
    sam.environment().putAll(environment());
    sam.environment().put("SAM_CLI_POLL_DELAY", "0.5");
    Process run = sam.redirectErrorStream(true).start();
    run.getOutputStream().close();
    String output = new String(run.getInputStream().readAllBytes(), UTF_8);
    if (run.waitFor() != 0) {
      throw new IOException("sam " + arguments[0] + " failed:\n" + output);
    }
  }

  /** MiniStack reads the service from a signature, but does not check it. */
  private String send(String service, String method, String path, String body, String... headers)
      throws IOException, InterruptedException {
    String scope = FakeAws.ACCESS_KEY + "/20260101/" + REGION + "/" + service + "/aws4_request";
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + path))
            .headers(headers)
            .header(
                "Authorization",
                "AWS4-HMAC-SHA256 Credential=" + scope + ", SignedHeaders=host, Signature=0")
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> reply = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    if (reply.statusCode() >= 300) {
      throw new IOException(
          method + " " + path + " gave " + reply.statusCode() + ": " + reply.body());
    }
    return reply.body();
  }
}
