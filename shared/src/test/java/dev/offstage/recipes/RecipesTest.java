package dev.offstage.recipes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.sandbox.Sandbox;
import dev.offstage.sandbox.local.LocalSandbox;
import dev.offstage.session.Session;
import dev.offstage.tool.ToolResult;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecipesTest {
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
