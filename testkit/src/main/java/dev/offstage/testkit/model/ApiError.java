package dev.offstage.testkit.model;

import static dev.offstage.testkit.model.Trees.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Reply;

/** An error that each vendor's client can read, with each vendor's name for its kind. */
record ApiError(int status, String anthropic, String openAi, String google, String message) {
  /** An empty message stands for the usual one. */
  static ApiError of(int status, String message) {
    ApiError usual =
        switch (status) {
          case 401 ->
              new ApiError(
                  status,
                  "authentication_error",
                  "invalid_api_key",
                  "UNAUTHENTICATED",
                  "Scripted invalid API key");
          case 403 ->
              new ApiError(
                  status,
                  "permission_error",
                  "permission_denied",
                  "PERMISSION_DENIED",
                  "Scripted lack of permission");
          case 429 ->
              new ApiError(
                  status,
                  "rate_limit_error",
                  "rate_limit_exceeded",
                  "RESOURCE_EXHAUSTED",
                  "Scripted rate limit");
          case 529 ->
              new ApiError(
                  status, "overloaded_error", "server_error", "UNAVAILABLE", "Scripted overload");
          default ->
              status >= 500
                  ? new ApiError(
                      status, "api_error", "server_error", "INTERNAL", "Scripted server error")
                  : badRequest("invalid_request", "Scripted bad request");
        };
    return new ApiError(
        status,
        usual.anthropic,
        usual.openAi,
        usual.google,
        message.isEmpty() ? usual.message : message);
  }

  /** Clients know these two causes by their wording, so it is each vendor's own. */
  static ApiError of(Step step, ModelRequest request) {
    ModelRequest.Api api = request.api().orElseThrow();
    return switch (step.get("cause").asText()) {
      case "too_long" ->
          badRequest(
              "context_length_exceeded",
              switch (api) {
                case ANTHROPIC -> "prompt is too long: 1200000 tokens > 1000000 maximum";
                case RESPONSES -> "Your input exceeds the context window of this model.";
                case CHAT -> "This model's maximum context length is 128000 tokens.";
                case GEMINI ->
                    "The input token count (1200000) exceeds the maximum number of tokens allowed (1048576).";
              });
      case "no_credit" ->
          api == ModelRequest.Api.ANTHROPIC
              ? of(400, "Your credit balance is too low to access the Anthropic API.")
              : new ApiError(
                  429,
                  "insufficient_quota",
                  "insufficient_quota",
                  "RESOURCE_EXHAUSTED",
                  "You exceeded your current quota, please check your plan and billing details.");
      default -> of(step.get("error").asInt(), step.get("message").asText());
    };
  }

  private static ApiError badRequest(String openAi, String message) {
    return new ApiError(400, "invalid_request_error", openAi, "INVALID_ARGUMENT", message);
  }

  Reply reply(String path) {
    Reply reply = Reply.json(status, body(path).toString());
    return status == 429 ? reply.withHeader("Retry-After", "1") : reply;
  }

  /** The same error as an event of a stream that has begun. */
  JsonNode event(ModelRequest request) {
    if (request.api().orElseThrow() != ModelRequest.Api.RESPONSES) {
      return body(request.path());
    }
    ObjectNode response =
        object("status", "failed", "error", object("code", openAi, "message", message));
    return object("type", "response.failed", "sequence_number", 0, "response", response);
  }

  private JsonNode body(String path) {
    return path.contains("/models/")
        ? object("error", object("code", status, "message", message, "status", google))
        : object(
            "type",
            "error",
            "error",
            object("type", anthropic, "code", openAi, "message", message));
  }
}
