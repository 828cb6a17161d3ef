package dev.offstage.testkit.aws;

import static dev.offstage.testkit.aws.AwsCall.MAPPER;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Fault;
import dev.offstage.testkit.http.Handler;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import dev.offstage.testkit.http.Traffic;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/**
 * DynamoDB, Secrets Manager and Lambda on one loopback port, as far as Offstage calls them. It has
 * one table, {@link #TABLE}, and takes any access key that signs with {@link #SECRET_KEY}.
 *
 * <p>Faults are aimed with patterns such as {@code PutItem}, {@code GetSecretValue}, {@code
 * /invocations} or {@code ^aws}.
 */
public final class FakeAws implements AutoCloseable {
  public static final String TABLE = "offstage-sessions";
  public static final String ACCESS_KEY = "made-up-access-key";
  public static final String SECRET_KEY = "made-up-secret-key";

  private final Traffic traffic;
  private final LoopbackServer server;
  private final Table table = new Table();
  private final Map<String, String> secrets = new ConcurrentHashMap<>();
  private volatile BiConsumer<String, byte[]> onInvoke = (function, payload) -> {};

  private FakeAws(Traffic traffic) {
    this.traffic = traffic;
    this.server = LoopbackServer.start("aws", traffic, new Endpoint());
  }

  public static FakeAws start() {
    return start(new Traffic());
  }

  /** Shares a request log and a fault plan with other stand-ins. */
  public static FakeAws start(Traffic traffic) {
    return new FakeAws(traffic);
  }

  public String url() {
    return server.url();
  }

  public Traffic traffic() {
    return traffic;
  }

  /** The variables that aim Offstage here, {@code OFFSTAGE_TABLE} among them. */
  public Map<String, String> environment() {
    return environment(url());
  }

  static Map<String, String> environment(String url) {
    return Map.of(
        "OFFSTAGE_TABLE", TABLE,
        "AWS_ENDPOINT_URL", url,
        "AWS_REGION", "us-east-1",
        "AWS_ACCESS_KEY_ID", ACCESS_KEY,
        "AWS_SECRET_ACCESS_KEY", SECRET_KEY,
        "AWS_EC2_METADATA_DISABLED", "true");
  }

  public void putSecret(String secretId, String text) {
    secrets.put(secretId, text);
  }

  /** Gets the function's name and the payload of each asynchronous invoke, on a new thread. */
  public void onInvoke(BiConsumer<String, byte[]> callback) {
    onInvoke = callback;
  }

  /** Adds an item behind the client's back. */
  public void putItem(String sessionId, String sandboxId) {
    ObjectNode request = MAPPER.createObjectNode();
    request.withObject("/Item/sessionId").put("S", sessionId);
    request.withObject("/Item/sandboxId").put("S", sandboxId);
    table.write(request);
  }

  /** What the table holds, in DynamoDB's JSON. */
  public List<JsonNode> items() {
    return table.items();
  }

  /** The calls in the request log, refused ones included. */
  public List<AwsCall> calls() {
    return traffic.log("^aws ").stream().map(exchange -> AwsCall.of(exchange.request())).toList();
  }

  @Override
  public void close() {
    server.close();
  }

  private final class Endpoint implements Handler {
    @Override
    public Reply handle(Request request) {
      AwsCall call = AwsCall.of(request);
      if (!SignatureV4.isValid(request, call.action().split(":", 2)[0], SECRET_KEY)) {
        return error(403, "InvalidSignatureException", "The signature does not match");
      }
      return switch (call.action()) {
        case "dynamodb:GetItem", "dynamodb:PutItem", "dynamodb:DeleteItem", "dynamodb:Scan" ->
            dynamoDb(call);
        case "secretsmanager:GetSecretValue" -> secret(call.resource());
        case "lambda:InvokeFunction" -> invoke(call.resource(), request);
        default -> error(400, "UnknownOperationException", call.action() + " is not stood in for");
      };
    }

    /** Only Lambda throttles with a 429. */
    @Override
    public Reply refuse(Request request, Fault.Refuse refusal) {
      return switch (refusal.status()) {
        case 429 ->
            request.header("X-Amz-Target").isEmpty()
                ? error(429, "TooManyRequestsException", "Rate exceeded")
                : error(400, "ThrottlingException", "Rate exceeded");
        case 400, 401, 403 -> error(refusal.status(), "AccessDeniedException", "Not authorized");
        default -> error(refusal.status(), "InternalServerError", "Injected fault");
      };
    }
  }

  private Reply dynamoDb(AwsCall call) {
    if (!call.resource().equals(TABLE)) {
      return error(400, "ResourceNotFoundException", "Requested resource not found");
    }
    ObjectNode reply = MAPPER.createObjectNode();
    if (call.action().equals("dynamodb:Scan")) {
      reply.setAll(table.scan(call.body()));
    } else if (call.action().equals("dynamodb:GetItem")) {
      table.get(call.body()).ifPresent(item -> reply.set("Item", item));
    } else if (!table.write(call.body())) {
      return error(400, "ConditionalCheckFailedException", "The conditional request failed");
    }
    return Reply.json(200, reply.toString());
  }

  private Reply secret(String secretId) {
    String text = secrets.get(secretId);
    return text == null
        ? error(400, "ResourceNotFoundException", "No such secret")
        : Reply.json(200, MAPPER.createObjectNode().put("SecretString", text).toString());
  }

  private Reply invoke(String function, Request request) {
    if (!request.header("X-Amz-Invocation-Type").equals("Event")) {
      return error(400, "InvalidParameterValueException", "Only Event invokes are stood in for");
    }
    Thread delivery = new Thread(() -> onInvoke.accept(function, request.body()), "invoke");
    delivery.setDaemon(true);
    delivery.start();
    return Reply.empty(202);
  }

  private static Reply error(int status, String type, String message) {
    return Reply.json(
        status, MAPPER.createObjectNode().put("__type", type).put("message", message).toString());
  }
}
