package dev.offstage.event;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.error.OffstageException;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Lets a user's own {@code ObjectMapper} read an {@link Event}, or one kind of event. */
final class EventDeserializer extends JsonDeserializer<Event> implements ContextualDeserializer {
  private final Class<?> wanted;

  EventDeserializer() {
    this(Event.class);
  }

  private EventDeserializer(Class<?> wanted) {
    this.wanted = wanted;
  }

  @Override
  public JsonDeserializer<?> createContextual(
      DeserializationContext context, @Nullable BeanProperty property) {
    return new EventDeserializer(context.getContextualType().getRawClass());
  }

  @Override
  public Event deserialize(JsonParser parser, DeserializationContext context) throws IOException {
    JsonNode json = context.readTree(parser);
    // Whoever asks for one kind of event may have stored it without its type.
    if (wanted != Event.class && json instanceof ObjectNode fields && !fields.has("type")) {
      String words = wanted.getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "_");
      fields.put("type", words.toLowerCase(Locale.ROOT));
    }
    try {
      Event event = Event.fromJson(json);
      return wanted.isInstance(event)
          ? event
          : context.reportInputMismatch(
              wanted, "An event of the type %s is no %s.", event.type(), wanted.getSimpleName());
    } catch (OffstageException e) {
      return context.reportInputMismatch(wanted, "%s", e.detail());
    }
  }
}
