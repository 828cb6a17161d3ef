package dev.offstage.internal.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Route;

/** Carries one request to a route, once. */
public interface Channel {
  /**
   * A failure comes back as a problem document, or is thrown as an {@code OffstageException}.
   *
   * @param fields all of the request's fields, those of the path included
   */
  Delivery send(Route route, ObjectNode fields);
}
