package dev.offstage.internal.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.internal.route.Route;
import dev.offstage.internal.util.Json;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The items of a route that answers a page at a time. A page is asked for only when needed. */
public final class Pages implements Iterator<JsonNode> {
  private final RouteCaller caller;
  private final Route route;
  private final ObjectNode request;
  private final String field;
  private Iterator<JsonNode> items = Collections.emptyIterator();
  private boolean more = true;

  private Pages(RouteCaller caller, Route route, ObjectNode request, String field) {
    this.caller = caller;
    this.route = route;
    this.request = Json.object().setAll(request);
    this.field = field;
  }

  /** The items of each reply are in the array {@code field}. */
  public static Stream<JsonNode> of(
      RouteCaller caller, Route route, ObjectNode request, String field) {
    Pages pages = new Pages(caller, route, request, field);
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(pages, Spliterator.ORDERED), false);
  }

  @Override
  public boolean hasNext() {
    while (more && !items.hasNext()) {
      ObjectNode page = caller.call(route, request);
      items = page.path(field).elements();
      request.set("cursor", page.get("cursor"));
      // A list ends where it has no cursor. Events always have one, and end with their turn.
      more = page.hasNonNull("cursor") && page.path("running").asBoolean(true);
    }
    return items.hasNext();
  }

  @Override
  public JsonNode next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return items.next();
  }
}
