package dev.offstage.internal.agent.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.agent.Launch;
import dev.offstage.internal.agent.TurnPlan;
import dev.offstage.sandbox.Permissions;
import dev.offstage.session.Budget;
import dev.offstage.session.Effort;
import dev.offstage.session.McpServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where each launch puts a turn's MCP servers and effort, short of running the CLI. */
class InputLaunchesTest {
  private static final Map<String, McpServer> SERVERS =
      Map.of(
          "near", McpServer.stdio("server", List.of("p4ss-1"), Map.of("KEY", "p4ss-2")),
          "far", McpServer.http("https://example.com/p4ss-3", Map.of("Key", "p4ss-4")));

  private Permissions permissions = Permissions.ALL;
  private Budget budget = Budget.none();
  private Effort effort;
  private String model;

  @ParameterizedTest
  @FieldSource("dev.offstage.internal.agent.catalog.Recording#AGENTS")
  void aServersValuesAreInNoArgumentAndNoFileThatOutlastsTheTurn(String agent) {
    Launch launch = launch(agent);

    assertThat(launch.secretFiles() + " " + launch.env())
        .contains("p4ss-1", "p4ss-2", "p4ss-3", "p4ss-4");
    assertThat(launch.files().values()).noneMatch(file -> file.contains("p4ss"));
    assertThat(launch.args()).noneMatch(value -> value.text().contains("p4ss"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gemini", "opencode", "pi"})
  void noServerIsStartedUnderSafe(String agent) {
    permissions = Permissions.SAFE;

    assertThat(launch(agent).secretFiles().values()).noneMatch(file -> file.contains("p4ss"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gemini-2.5-flash|\"thinkingBudget\":24576",
        "gemini-3.5-flash|\"thinkingLevel\":\"HIGH\"",
        "|\"thinkingLevel\":\"HIGH\"",
        "auto|\"thinkingBudget\":24576"
      })
  void geminisEffortIsInTheTermsOfItsModel(String name, String setting) {
    model = name;
    effort = Effort.HIGH;

    assertThat(launch("gemini").secretFiles().values()).anyMatch(file -> file.contains(setting));
  }

  @Test
  void geminiRefusesAnEffortForAModelThatHasNone() {
    model = "gemini-2.0-flash";
    effort = Effort.LOW;

    assertUnsupported("gemini", "effort");
  }

  @Test
  void geminiRefusesALimitInDollars() {
    budget = budget.withUsd(1);

    assertUnsupported("gemini", "no cost");
  }

  private void assertUnsupported(String agent, String cause) {
    assertThatThrownBy(() -> launch(agent))
        .isInstanceOfSatisfying(
            OffstageException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.UNSUPPORTED))
        .hasMessageContaining(cause);
  }

  private Launch launch(String agent) {
    return Agents.named(agent)
        .launch(
            new TurnPlan(
                "s",
                "t",
                "hello",
                List.of(),
                null,
                model,
                null,
                permissions,
                List.of(),
                Map.of(),
                true,
                budget,
                effort,
                null,
                List.of(),
                SERVERS));
  }
}
