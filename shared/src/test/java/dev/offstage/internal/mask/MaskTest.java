package dev.offstage.internal.mask;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.offstage.internal.util.Json;
import dev.offstage.internal.util.Text;
import dev.offstage.sandbox.local.LocalSandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MaskTest {
  private static final String KEY = "sk-made-up-7f3a9c1e5b2d8046";
  private static final String PEM =
      "-----BEGIN KEY-----\n" + (Text.fingerprint("a") + "\n").repeat(20) + "-----END KEY-----";

  @Test
  void masksByTheNameOrByTheCallersWordAndOnlyFromTwelveCharacters() {
    Map<String, String> variables =
        Map.of(
            "A_KEY", KEY + "\n",
            "db_password", "correct horse é",
            "DATABASE_URL", "postgres://u:p@db/app",
            "SHORT_TOKEN", "elevenchars",
            "PLAIN", "nothing to hide here");
    Mask mask = Mask.fromStored(Mask.NONE.with(variables, Set.of("DATABASE_URL")).toStored());

    assertThat(
            mask.apply(
                KEY
                    + KEY
                    + " correct horse é|postgres://u:p@db/app elevenchars nothing to hide here"))
        .isEqualTo(
            "[masked A_KEY][masked A_KEY] [masked db_password]|[masked DATABASE_URL] elevenchars nothing to hide here");
    assertThat(mask.toStored()).doesNotContain("sk-", "made-up", "8046", "cor", "horse", "u:p");
  }

  @Test
  void storesNothingForVariablesThatAreNoSecrets() {
    assertThat(Mask.NONE.with(Map.of("PLAIN", KEY, "A_KEY", "short"), Set.of()).toStored())
        .isEmpty();
  }

  @Test
  void keepsEarlierValuesAndStoresEachOnce() {
    Mask first = of("A_KEY", KEY);
    Mask later = first.with(Map.of("A_KEY", KEY + "-rotated"), Set.of());

    assertThat(later.apply(KEY + "-rotated " + KEY)).isEqualTo("[masked A_KEY] [masked A_KEY]");
    assertThat(first.with(Map.of("A_KEY", KEY), Set.of()).toStored()).isEqualTo(first.toStored());
  }

  @Test
  void forgetsTheOldestPastItsLimitButRefusesToDropOneOfTheNewest() {
    Mask full = of("OLD_KEY", KEY).with(keys("A", 900), Set.of()).with(keys("B", 900), Set.of());

    assertThat(full.toStored().length()).isLessThanOrEqualTo(Mask.MAX_STORED_BYTES);
    assertThat(full.apply(String.join(" ", keys("B", 900).values()))).doesNotContain("value");
    assertThat(full.apply(KEY)).isEqualTo(KEY);
    assertThatThrownBy(() -> Mask.NONE.with(keys("C", 2000), Set.of()))
        .hasMessageContaining("2000 secret values");
  }

  @Test
  void masksALongValueWholeAndOfOneThatIsCutItsBeginning() {
    Mask mask = of("SSH_KEY", PEM);

    assertThat(mask.apply("a" + PEM + "b")).isEqualTo("a[masked SSH_KEY]b");
    assertThat(mask.apply(PEM.replace("\n", "\\n"))).isEqualTo("[masked SSH_KEY]");
    assertThat(mask.apply(PEM.substring(0, 200) + " and on".repeat(200)))
        .isEqualTo("[masked SSH_KEY]" + " and on".repeat(200));
    assertThat(mask.apply("-----BEGIN KEY-----\nother")).isEqualTo("-----BEGIN KEY-----\nother");
  }

  @Test
  void masksJsonStringsNamesAndNumbers() throws IOException {
    Mask mask = of("A_KEY", KEY).with(Map.of("PIN_SECRET", "123456789012"), Set.of());
    String json = "{\"%s\":[\"x %s\",%s,7,null,true]}";

    assertThat(mask.apply(Json.parse(json.formatted(KEY, KEY, "123456789012"))))
        .isEqualTo(
            Json.parse(
                json.formatted("[masked A_KEY]", "[masked A_KEY]", "\"[masked PIN_SECRET]\"")));
  }

  @Test
  void namesTheValuesInAPatchAlsoOverLinesAndInBinaryFiles(@TempDir Path folder)
      throws IOException {
    Files.writeString(folder.resolve("id"), PEM + "\n");
    Files.writeString(
        folder.resolve("blob"), "\0".repeat(3) + Text.fingerprint("b") + KEY + PEM.substring(250));
    Files.writeString(folder.resolve(".env"), "T=ghp_madeUp123456\n");
    String patch =
        LocalSandbox.of(folder, folder.resolve(".git/state"))
            .exec("git init -q . && git add . && git diff --cached --binary")
            .output();
    Mask mask =
        Mask.NONE.with(
            Map.of(
                "SSH_KEY",
                PEM,
                "A_KEY",
                KEY,
                "GIT_TOKEN",
                "ghp_madeUp123456",
                "B_KEY",
                "in no file at all"),
            Set.of());

    assertThat(patch).contains("GIT binary patch").doesNotContain(KEY, PEM);
    assertThat(mask.namesInPatch(patch)).containsExactly("A_KEY", "GIT_TOKEN", "SSH_KEY");
  }

  @Test
  void refusesADamagedRecordAndWhatAnotherSessionSealed() {
    Mask mask = of("A_KEY", KEY);

    assertThat(mask.salt().open(mask.salt().seal("sk-made é"))).isEqualTo("sk-made é");
    assertThatThrownBy(() -> of("A_KEY", KEY).salt().open(mask.salt().seal("sk-made")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Mask.fromStored(mask.toStored().replace("WORD", "?")))
        .hasMessageContaining("damaged");
  }

  private static Mask of(String name, String value) {
    return Mask.NONE.with(Map.of(name, value), Set.of());
  }

  private static Map<String, String> keys(String prefix, int count) {
    Map<String, String> keys = new HashMap<>();
    for (int i = 0; i < count; i++) {
      keys.put(prefix + i + "_KEY", "value-" + prefix + "-%05d".formatted(i));
    }
    return keys;
  }
}
