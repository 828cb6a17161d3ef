package dev.offstage.internal.schema;

import static dev.harrel.jsonschema.JsonNode.encodeJsonPointer;
import static dev.offstage.internal.schema.BoundedKeywords.REFERENCES;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.harrel.jsonschema.InvalidSchemaException;
import dev.harrel.jsonschema.JsonNodeFactory;
import dev.harrel.jsonschema.JsonSchemaException;
import dev.harrel.jsonschema.MetaSchemaResolvingException;
import dev.harrel.jsonschema.Validator;
import dev.harrel.jsonschema.ValidatorFactory;
import dev.harrel.jsonschema.providers.JacksonNode;
import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A schema in the library's hands. The library has the drafts in its jar, and can fetch nothing.
 */
final class CompiledSchema {
  private static final URI BASE = URI.create("offstage://schema/answer");
  private static final Set<String> HOLD_DATA = Set.of("const", "enum", "default", "examples");
  private static final Set<String> HOLD_SCHEMAS_BY_NAME =
      Set.of(
          "properties",
          "patternProperties",
          "dependentSchemas",
          "dependencies",
          "$defs",
          "definitions");

  private final Allowance allowance = new Allowance();
  private final BoundedKeywords keywords = new BoundedKeywords(allowance);
  private final Validator validator =
      new ValidatorFactory()
          .withJsonNodeFactory(new Trees())
          .withEvaluatorFactory(keywords)
          .createValidator();
  private final JsonNode schema;
  private final URI address;

  CompiledSchema(JsonNode schema) {
    this.schema = schema;
    allowance.spendOn(schema);
    try {
      address = validator.registerSchema(BASE, new JacksonNode(schema));
    } catch (InvalidSchemaException e) {
      throw new UnusableSchemaException(
          "it is not a valid JSON Schema: " + Faults.describe(e.getErrors()));
    } catch (MetaSchemaResolvingException e) {
      throw new UnusableSchemaException(
          "$schema must name draft 4, 6, 7, 2019-09 or 2020-12, or be left out.");
    } catch (JsonSchemaException | IllegalArgumentException e) {
      throw new UnusableSchemaException(
          "it is not a valid JSON Schema: " + Text.cut(String.valueOf(e.getMessage()), 200));
    }
  }

  /** What is wrong with the value, if anything is. */
  Optional<String> faultsOf(JsonNode value) {
    allowance.spendOn(value);
    Validator.Result result = validator.validate(address, new JacksonNode(value));
    return result.isValid() ? Optional.empty() : Optional.of(Faults.describe(result.getErrors()));
  }

  /** The library finds a bad pattern or reference only once an answer reaches it, if then. */
  CompiledSchema checkEveryPart() {
    ObjectNode probe = Json.object();
    ArrayNode referrers = probe.putArray("allOf").add(true);
    visit(schema, "", referrers);
    URI all = validator.registerSchema(BASE.resolve("probe"), new JacksonNode(probe));
    for (var error : validator.validate(all, new JacksonNode(NullNode.instance)).getErrors()) {
      if (error.getKeyword() != null && REFERENCES.contains(error.getKeyword())) {
        String place = error.getSchemaLocation().replaceFirst("^[^#]*#?", "");
        throw badReference(error.getKeyword(), place);
      }
    }
    return this;
  }

  private void visit(JsonNode node, String pointer, ArrayNode referrers) {
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      visit(node.get(i), pointer + "/" + i, referrers);
    }
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      String keyword = field.getKey();
      JsonNode value = field.getValue();
      String inner = pointer + "/" + encodeJsonPointer(keyword);
      if (keyword.equals("pattern") && value.isTextual()) {
        keywords.compile(value.asText());
      } else if (REFERENCES.contains(keyword) && value.isTextual()) {
        if (!isWellFormedAndOurs(value.asText())) {
          throw badReference(keyword, pointer);
        }
        referrers.addObject().put("$ref", address + "#" + URLEncoder.encode(pointer, UTF_8));
      } else if (HOLD_SCHEMAS_BY_NAME.contains(keyword)) {
        for (Map.Entry<String, JsonNode> named : value.properties()) {
          visit(named.getValue(), inner + "/" + encodeJsonPointer(named.getKey()), referrers);
        }
      } else if (!HOLD_DATA.contains(keyword)) {
        visit(value, inner, referrers);
      }
    }
  }

  /** The library would skip a malformed reference, and would follow one to a draft's own schema. */
  private static boolean isWellFormedAndOurs(String reference) {
    String[] parts = reference.split("#", 2);
    try {
      return !"json-schema.org".equals(URI.create(parts[0]).getHost())
          && (parts.length == 1 || !parts[1].matches("(?s).*%(?!\\p{XDigit}{2}).*"));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private UnusableSchemaException badReference(String keyword, String pointer) {
    return new UnusableSchemaException(
        "the "
            + keyword
            + " "
            + Text.quoted(schema.at(pointer).path(keyword).asText())
            + " at "
            + Faults.place(pointer)
            + " names nothing inside the schema. Nothing outside it is fetched.");
  }

  /** The library's own factory would build an {@code ObjectMapper}, which is slow to load. */
  private static final class Trees implements JsonNodeFactory {
    @Override
    public JacksonNode wrap(Object node) {
      return (JacksonNode) node;
    }

    @Override
    public JacksonNode create(String text) {
      try {
        return new JacksonNode(Json.parse(text));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
