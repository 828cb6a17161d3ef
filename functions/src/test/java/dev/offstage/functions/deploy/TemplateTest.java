package dev.offstage.functions.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TemplateTest {
  @Test
  void everyRouteOfServeGoesToItsOwnFunctionAndThereAreNoOthers() {
    List<String> deployed = new ArrayList<>();
    for (String function : Template.functions()) {
      for (JsonNode event : Template.properties(function).path("Events")) {
        if (event.get("Type").asText().equals("HttpApi")) {
          deployed.add(
              event.at("/Properties/Method").asText()
                  + " "
                  + event.at("/Properties/Path").asText()
                  + " "
                  + function);
        }
      }
    }

    assertThat(deployed)
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Route.values())
                .map(route -> route.key() + " " + Template.functionOf(route))
                .toList());
  }

  @Test
  void theOpenApiFileHasTheSameRoutes() {
    List<String> documented = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path :
        Checkout.yaml("docs/openapi.yaml").get("paths").properties()) {
      path.getValue()
          .propertyStream()
          .filter(operation -> operation.getValue().has("responses"))
          .forEach(
              operation ->
                  documented.add(
                      operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey()));
    }

    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(Stream.of(Route.values()).map(Route::key).toList());
  }

  @Test
  void theWorkerMayInvokeItselfAsOftenAsATurnNeeds() {
    String worker = Template.variables("WorkerFunction").get("OFFSTAGE_WORKER");

    assertThat(Template.arn("lambda", "function:" + worker))
        .isEqualTo(Template.aliasOf("WorkerFunction"));
    assertThat(Template.rights("WorkerFunction"))
        .contains("lambda:InvokeFunction " + Template.aliasOf("WorkerFunction"));
    assertThat(Template.setting("WorkerFunction", "RecursiveLoop")).isEqualTo("Allow");
  }

  @Test
  void everyAliasIsCalledDailyAndTheWorkerMaySweepTheTable() {
    for (String function : Template.functions()) {
      JsonNode daily = Template.properties(function).at("/Events/Daily/Properties");
      assertThat(daily.path("Schedule").asText()).isEqualTo("rate(1 day)");
      assertThat(daily.path("Input").asText())
          .contains(function.startsWith("Worker") ? "sweep" : "ping");
    }
    assertThat(Template.rights("WorkerFunction"))
        .map(right -> right.split(" ", 2)[0])
        .contains("dynamodb:Scan", "dynamodb:DeleteItem");
  }

  @Test
  void theExampleSettingsOverrideOnlyWhatTheTemplateDeclares() {
    assertThat(Template.variables("PollFunction").keySet())
        .containsAll(
            Checkout.json("events/env.example.json")
                .get("Parameters")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList());
  }

  @Test
  void theDeploymentGuideNamesEveryParameterAndOutput() throws IOException {
    String guide = Files.readString(Checkout.ROOT.resolve("docs/deploying.md"));

    for (String section : List.of("Parameters", "Outputs")) {
      Template.TREE
          .get(section)
          .forEachEntry((name, value) -> assertThat(guide).contains("`" + name + "`"));
    }
  }
}
