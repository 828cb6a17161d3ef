package dev.offstage.functions;

import dev.offstage.internal.Json;
import dev.offstage.tool.Diff;
import java.util.List;

/** Runs a tool in a session's sandbox, answers an approval, or gives the diff. */
public final class ToolsHandler extends Handler {
  private static final List<String> ACTIONS = List.of("read", "grep", "bash", "approve", "diff");
  private static final int MIN_DIFF_BYTES = 1000;

  private final Deployment deployment;

  /** For Lambda. */
  public ToolsHandler() {
    this(Deployment.forLambda());
  }

  public ToolsHandler(Deployment deployment) {
    super(LambdaFunction.TOOLS);
    this.deployment = deployment;
  }

  @Override
  Reply handle(Call call) {
    String action = call.action(ACTIONS, "");
    return switch (action) {
      case "read" -> tool(call, action, "path", "offset", "limit");
      case "grep" -> tool(call, action, "pattern", "path", "glob");
      case "bash" -> tool(call, action, "command");
      case "approve" -> approve(call);
      case "diff" -> diff(call);
      default ->
          throw call.fields().missing("action", "Use one of " + String.join(", ", ACTIONS) + ".");
    };
  }

  private Reply tool(Call call, String name, String... inputs) {
    Fields fields = call.fields();
    fields.refuseMisspellingsOf(List.of(inputs));
    String sessionId = fields.sessionId();
    return Reply.ok(
        deployment
            .service()
            .callTool(sessionId, name, fields.only(List.of(inputs)), call.deadline())
            .toJson());
  }

  private Reply approve(Call call) {
    Fields fields = call.fields();
    String sessionId = fields.sessionId();
    String approvalId = fields.requiredText("approvalId");
    boolean allow = fields.flag("allow").orElseThrow(() -> fields.missing("allow"));
    String reason = fields.text("reason").orElse(null);
    deployment.service().approve(sessionId, approvalId, allow, reason, call.deadline());
    return Reply.ok(
        Json.object()
            .put("sessionId", sessionId)
            .put("approvalId", approvalId)
            .put("allow", allow));
  }

  private Reply diff(Call call) {
    Fields fields = call.fields();
    fields.refuseMisspellingsOf(List.of("maxBytes"));
    String sessionId = fields.sessionId();
    int maxBytes =
        fields
            .integer("maxBytes", MIN_DIFF_BYTES, Call.MAX_REPLY_BYTES)
            .orElse(call.isDirect() ? Call.DIRECT_REPLY_BYTES : Call.MAX_REPLY_BYTES);
    Reply reply =
        Reply.ok(deployment.service().diff(sessionId, maxBytes, call.deadline()).toJson());
    // The core measures the patch alone; over HTTP it is escaped once more, inside an envelope.
    return call.sizeOf(reply) <= maxBytes ? reply : Reply.ok(new Diff("", true).toJson());
  }
}
