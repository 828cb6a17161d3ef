package dev.offstage.functions.internal.event;

import static dev.offstage.internal.util.Checks.invalid;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.route.LambdaFunction;
import dev.offstage.internal.route.Reply;
import dev.offstage.internal.route.RequestFields;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Deadline;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One request, whichever shape it came in.
 *
 * @param route absent for a direct call
 */
public record Call(@Nullable Route route, RequestFields fields, Deadline deadline) {
  /** Leaves a state machine room for its own fields, within the 256 KiB of a state. */
  private static final int DIRECT_REPLY_BYTES = 200_000;

  public static Call direct(ObjectNode payload, int size, Deadline deadline) {
    // A poll's largest reply must still pass after a client has written it out with more spaces.
    if (size > RequestReader.MAX_BODY_BYTES && !payload.path(RequestReader.EVENTS).isArray()) {
      throw Refusals.bodyTooLarge();
    }
    return new Call(null, new RequestFields(payload), deadline);
  }

  public static Call overHttp(LambdaFunction function, ObjectNode event, Deadline deadline) {
    GatewayEvent request = new GatewayEvent(event);
    Route route = request.route();
    if (route.function() != function) {
      throw new OffstageException(
          ErrorCode.NOT_FOUND,
          route.key()
              + " belongs to the "
              + route.function().wireName()
              + " function, not to "
              + function.wireName()
              + ". Send it there.");
    }
    RequestFields fields = new RequestFields(request.fields());
    // Whoever sends action "status" to the poll route does not expect to consume events.
    if (fields.text("action").filter(given -> !given.equalsIgnoreCase(route.name())).isPresent()) {
      throw invalid(
          "The field \"action\" is for direct calls. Over HTTP the route says what to do.");
    }
    return new Call(route, fields, deadline);
  }

  public boolean isDirect() {
    return route == null;
  }

  /** The bytes that Lambda would count for this reply. Both gateways' envelopes are alike. */
  public int sizeOf(Reply reply) {
    return (isDirect() ? Shape.DIRECT : Shape.HTTP).sizeOf(reply);
  }

  /** The fields, where a direct call's {@code maxBytes} is by default what fits in a state. */
  public RequestFields sizedFields() {
    return isDirect() && !fields.has("maxBytes")
        ? fields.with("maxBytes", DIRECT_REPLY_BYTES)
        : fields;
  }

  /** What to do: the route's name in lower case, or the direct call's {@code action}. */
  public String action(List<String> directActions, String byDefault) {
    return route != null
        ? route.name().toLowerCase(Locale.ROOT)
        : fields.choice("action", directActions).orElse(byDefault);
  }
}
