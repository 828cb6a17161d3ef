package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.aws.FakeAws;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** template.yaml as a stack named {@code offstage} would have it, with default parameters. */
final class Template {
  static final String REGION = "us-east-1";
  static final String ACCOUNT = "123456789012";
  static final JsonNode TREE = Checkout.yaml("template.yaml");

  private static final String STACK = "offstage";
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]+)}");

  private Template() {}

  static JsonNode properties(String resource) {
    return TREE.requiredAt("/Resources/" + resource + "/Properties");
  }

  /** The functions' logical ids. */
  static List<String> functions() {
    return TREE.get("Resources")
        .propertyStream()
        .filter(
            resource -> resource.getValue().get("Type").asText().endsWith("Serverless::Function"))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The logical id of a route's function. */
  static String functionOf(Route route) {
    String name = route.function().name();
    return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT) + "Function";
  }

  /** A function's own value for a property, or else the global one. */
  static String setting(String function, String name) {
    JsonNode own = properties(function).path(name);
    return resolve(own.isMissingNode() ? TREE.requiredAt("/Globals/Function/" + name) : own);
  }

  static Map<String, String> variables(String function) {
    Map<String, String> variables = new HashMap<>();
    for (JsonNode scope : List.of(TREE.at("/Globals/Function"), properties(function))) {
      scope
          .at("/Environment/Variables")
          .forEachEntry((name, value) -> variables.put(name, resolve(value)));
    }
    return variables;
  }

  /** What a function's or the workflow's role allows, each as an action, a space and an ARN. */
  static Set<String> rights(String resource) {
    Set<String> rights = new TreeSet<>();
    for (JsonNode policy : properties(resource).path("Policies")) {
      for (JsonNode statement : policy.required("Statement")) {
        assertThat(statement.get("Effect").asText()).isEqualTo("Allow");
        JsonNode targets = statement.get("Resource");
        for (JsonNode target : targets.isArray() ? targets : List.of(targets)) {
          statement
              .get("Action")
              .forEach(action -> rights.add(action.asText() + " " + resolve(target)));
        }
      }
    }
    return rights;
  }

  /** The state machine, with the template's substitutions made. */
  static JsonNode definition() throws IOException {
    JsonNode workflow = properties("Workflow");
    String text = Checkout.json(workflow.get("DefinitionUri").asText()).toString();
    JsonNode substitutions = workflow.get("DefinitionSubstitutions");
    return JSON.readTree(
        PLACEHOLDER
            .matcher(text)
            .replaceAll(name -> resolve(substitutions.required(name.group(1)))));
  }

  static String aliasOf(String function) {
    JsonNode name = properties(function).path("FunctionName");
    String physical = name.isMissingNode() ? STACK + "-" + function : resolve(name);
    return arn("lambda", "function:" + physical + ":" + setting(function, "AutoPublishAlias"));
  }

  static String arn(String service, String resource) {
    return String.join(":", "arn:aws", service, REGION, ACCOUNT, resource);
  }

  private static String resolve(JsonNode value) {
    if (value.has("!Sub")) {
      return PLACEHOLDER
          .matcher(value.get("!Sub").asText())
          .replaceAll(name -> lookUp(name.group(1)));
    }
    return value.isTextual() ? value.asText() : lookUp(value.elements().next().asText());
  }

  private static String lookUp(String name) {
    if (name.endsWith(".Alias")) {
      return aliasOf(name.replace(".Alias", ""));
    }
    return switch (name) {
      case "AWS::Partition" -> "aws";
      case "AWS::Region" -> REGION;
      case "AWS::AccountId" -> ACCOUNT;
      case "AWS::StackName" -> STACK;
      case "Sessions" -> FakeAws.TABLE;
      case "Sessions.Arn" -> arn("dynamodb", "table/" + FakeAws.TABLE);
      case "Keys" -> arn("secretsmanager", "secret:keys");
      default -> TREE.requiredAt("/Parameters/" + name + "/Default").asText();
    };
  }
}
