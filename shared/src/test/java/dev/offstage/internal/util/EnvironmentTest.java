package dev.offstage.internal.util;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.error.OffstageException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvironmentTest {
  @ParameterizedTest
  @ValueSource(strings = {"HOME", "OFFSTAGE_HOME"})
  void aStateFolderWhoseNameTheJvmCouldNotReadIsRefusedWithTheCure(String name) {
    Environment environment = new Environment(Map.of(name, "/home/ren" + (char) 0xFFFD));

    assertThatThrownBy(environment::offstageHome)
        .isInstanceOf(OffstageException.class)
        .hasMessageContainingAll(name, "LC_ALL=C.UTF-8");
  }
}
