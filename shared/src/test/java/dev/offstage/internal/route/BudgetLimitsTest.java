package dev.offstage.internal.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.internal.util.Environment;
import dev.offstage.session.Budget;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BudgetLimitsTest {
  @Test
  void eachLimitIsTheCallersOrElseTheDefaultOrElseTheCeiling() {
    BudgetLimits limits = limits("usd=1, tokens=900", "usd=5,tokens=500,toolCalls=20");

    Budget usual = limits.applyTo(Budget.none());

    assertThat(List.of(usual.usd(), usual.tokens(), usual.toolCalls()))
        .isEqualTo(List.of(1.0, 500L, 20));
    assertThat(limits.applyTo(Budget.none().withUsd(5)).usd()).isEqualTo(5.0);
    assertThatThrownBy(() -> limits.applyTo(Budget.none().withUsd(5.01)))
        .hasMessageContaining("OFFSTAGE_MAX_BUDGET");
    assertThat(limits("", "").applyTo(Budget.none()).isNone()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "usd=five", "tokens=1.5", "usd=0", "calls=3"})
  void aSettingThatCannotBeReadIsNeverIgnored(String setting) {
    assertThatThrownBy(() -> limits("", setting))
        .hasMessageContainingAll("OFFSTAGE_MAX_BUDGET", setting);
  }

  private static BudgetLimits limits(String byDefault, String ceiling) {
    return BudgetLimits.of(
        new Environment(Map.of("OFFSTAGE_BUDGET", byDefault, "OFFSTAGE_MAX_BUDGET", ceiling)));
  }
}
