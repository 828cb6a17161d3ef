package dev.offstage.functions.deploy;

import static dev.offstage.functions.deploy.Checkout.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.internal.route.Route;
import dev.offstage.testkit.real.RealPrograms;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What AWS's own tools make of the template. */
class SamRealIT {
  private static final String TEMPLATE = Checkout.ROOT.resolve("template.yaml").toString();

  @TempDir Path home;

  @Test
  void theLinterFindsNothing() throws Exception {
    assertThat(sam("validate", "--lint", "--template", TEMPLATE))
        .contains("is a valid SAM Template");
  }

  @Test
  void buildTakesThePackagedJarAsItIs() throws Exception {
    Path build = home.resolve("build");

    assertThat(sam("build", "--template", TEMPLATE, "--build-dir", build.toString()))
        .contains("Build Succeeded");

    JsonNode built = Checkout.yaml(build.resolve("template.yaml").toString());
    for (String function : Template.functions()) {
      assertThat(build.resolve(built.at("/Resources/" + function + "/Properties/CodeUri").asText()))
          .hasSameBinaryContentAs(Checkout.ROOT.resolve("functions/target/offstage-functions.jar"));
    }
  }

  @Test
  void onceTransformedEveryRouteNeedsIamAndEveryCallerNamesTheAlias() throws Exception {
    JsonNode resources = transform();

    for (Route route : Route.values()) {
      JsonNode operation =
          resources
              .at("/Api/Properties/Body/paths")
              .path(route.path())
              .path(route.method().toLowerCase(Locale.ROOT));
      assertThat(operation.path("security")).hasToString("[{\"AWS_IAM\":[]}]");
      assertThat(operation.at("/x-amazon-apigateway-integration/uri").toString())
          .contains(Template.functionOf(route) + "Aliaslive");
    }
    assertThat(resources.at("/CancelFunctionWorkflowStopped/Properties/Targets/0/Arn/Ref").asText())
        .isEqualTo("CancelFunctionAliaslive");
    assertThat(resources.at("/Workflow/Properties/DefinitionSubstitutions").findValuesAsText("Ref"))
        .hasSize(4)
        .allMatch(name -> name.endsWith("Aliaslive"));
    for (String function : Template.functions()) {
      assertThat(resources.at("/" + function + "/Properties/SnapStart/ApplyOn").asText())
          .isEqualTo("PublishedVersions");
    }
  }

  @Test
  void aChangeToAnyParameterOfAFunctionReplacesItsVersion() throws Exception {
    JsonNode resources = transform();

    for (String function : Template.functions()) {
      List<String> parameters =
          resources.get(function).findValuesAsText("Ref").stream()
              .filter(Template.TREE.get("Parameters")::has)
              .toList();
      String version =
          resources
              .at("/" + function + "Aliaslive/Properties/FunctionVersion/Fn::GetAtt/0")
              .asText();
      assertThat(
              resources
                  .at("/" + version + "/Properties/Description/Fn::Sub")
                  .asText()
                  .split("[${} ]+", -1))
          .containsAll(parameters);
    }
  }

  @Test
  void theStateMachinePassesTheValidator() throws Exception {
    Path definition = Files.writeString(home.resolve("asl.json"), Template.definition().toString());

    assertThat(
            Checkout.run(
                RealPrograms.command(home, "asl-validator", "--json-path", definition.toString())))
        .contains("is valid");
  }

  private JsonNode transform() throws Exception {
    ProcessBuilder command =
        RealPrograms.command(home, "sam", Checkout.resource("transform.py"), TEMPLATE);
    command
        .command()
        .set(0, RealPrograms.program("sam").toRealPath().resolveSibling("python").toString());
    return JSON.readTree(run(command)).get("Resources");
  }

  private String sam(String... arguments) throws Exception {
    return run(RealPrograms.command(home, "sam", arguments));
  }

  private static String run(ProcessBuilder command) throws Exception {
    command.environment().put("AWS_DEFAULT_REGION", Template.REGION);
    return Checkout.run(command);
  }
}
