package dev.offstage.recipes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.Session;
import dev.offstage.tool.ToolResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecipesTest {
  private static final Path ROOT = Path.of(System.getProperty("offstage.root"));

  @Test
  void everyJavaBlockOfTheLibrarysPageIsCompiledHere() throws IOException {
    String recipes =
        Files.readString(ROOT.resolve("shared/src/test/java/dev/offstage/recipes/Recipes.java"));
    String page = Files.readString(ROOT.resolve("docs/library.md"));

    assertThat(Pattern.compile("(?s)```java\n(.*?)```").matcher(page).results())
        .hasSizeGreaterThan(3)
        .allSatisfy(block -> assertThat(recipes).containsIgnoringWhitespaces(block.group(1)));
  }

  @Test
  void theLocalRecipesRun(@TempDir Path folder) {
    Sandbox sandbox = LocalSandbox.of(folder.resolve("project"), folder.resolve("state"));
    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(shown, true, UTF_8);

    Session session = Recipes.startATurn(sandbox);
    Recipes.followATurn(session, out);
    Recipes.followATurn(Recipes.carryOnElsewhere(session.id(), sandbox), out);

    assertThat(shown.toString(UTF_8)).isEqualTo("Hello from the libraryNow add tests");
    assertThat(Recipes.useTheTools(sandbox)).map(ToolResult::blocked).containsExactly(false, true);
  }
}
