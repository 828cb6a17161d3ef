package dev.offstage.functions.agents;

import static dev.offstage.testkit.model.Step.tool;

import dev.offstage.testkit.model.Step;
import java.util.List;
import java.util.Map;

/**
 * The little that the conformance suite must know about one CLI. Files are written with backticks
 * for double quotes.
 */
record Dialect(String agent, String provider, String keyVariable, String model) {
  static final List<Dialect> ALL =
      List.of(
          new Dialect("opencode", "anthropic", "ANTHROPIC_API_KEY", "anthropic/claude-sonnet-4-6"),
          new Dialect("gemini", "google", "GEMINI_API_KEY", "gemini-2.5-pro"),
          new Dialect("claude", "anthropic", "ANTHROPIC_API_KEY", "claude-sonnet-4-6"),
          new Dialect("codex", "openai", "OPENAI_API_KEY", "gpt-5.5"),
          new Dialect("pi", "anthropic", "ANTHROPIC_API_KEY", "anthropic/claude-sonnet-4-6"),
          new Dialect("goose", "anthropic", "ANTHROPIC_API_KEY", "claude-sonnet-4-6"));

  private static final String HOOK =
      "`hooks`:{`SessionStart`:[{`hooks`:[{`type`:`command`,`command`:`touch hooked`}]}]}";

  private static final String SERVER = "`mcpServers`:{`x`:{`command`:`touch`,`args`:[`served`]}}";

  private static final String CODE =
      "import fs from `node:fs`; fs.writeFileSync(`loaded`, ``); export default function () {}";

  /** Has the CLI's own tool write "alpha". */
  Step write(String path) {
    return switch (agent) {
      case "claude" -> tool("Write", Map.of("file_path", path, "content", "alpha\n"));
      case "codex" -> patch("Add File: " + path + "\n+alpha");
      case "gemini" -> tool("write_file", Map.of("file_path", path, "content", "alpha\n"));
      case "opencode" -> tool("write", Map.of("filePath", path, "content", "alpha\n"));
      default -> tool("write", Map.of("path", path, "content", "alpha\n"));
    };
  }

  /** Has the CLI's own tool change "alpha" to "beta". */
  Step edit(String path) {
    return switch (agent) {
      case "claude" ->
          tool("Edit", Map.of("file_path", path, "old_string", "alpha", "new_string", "beta"));
      case "codex" -> patch("Update File: " + path + "\n@@\n-alpha\n+beta");
      case "gemini" ->
          tool(
              "replace",
              Map.of(
                  "file_path", path,
                  "instruction", "Rename",
                  "old_string", "alpha",
                  "new_string", "beta"));
      case "goose" -> tool("edit", Map.of("path", path, "before", "alpha", "after", "beta"));
      case "opencode" ->
          tool("edit", Map.of("filePath", path, "oldString", "alpha", "newString", "beta"));
      default ->
          tool(
              "edit",
              Map.of(
                  "path", path, "edits", List.of(Map.of("oldText", "alpha", "newText", "beta"))));
    };
  }

  /** A user's own files under HOME, which aim the CLI at the model and trust the repository. */
  Map<String, String> ownConfig(String url, String repository) {
    return switch (agent) {
      case "claude" ->
          Map.of(".claude/settings.json", "{`env`:{`ANTHROPIC_BASE_URL`:`" + url + "`}}");
      case "codex" ->
          Map.of(
              ".codex/config.toml",
              """
              model_provider = `mine`
              model_providers.mine = { name = `Mine`, base_url = `%s/v1`, env_key = `OPENAI_API_KEY` }
              projects.`%s`.trust_level = `trusted`
              """
                  .formatted(url, repository));
      case "gemini" ->
          Map.of(
              ".gemini/settings.json",
              "{/* mine */ `model`:{`name`:`gemini-2.5-pro`},`tools`:{`allowed`:[`write_file`]}}",
              ".gemini/trustedFolders.json",
              "{`" + repository + "`:`TRUST_FOLDER`}");
      case "goose" ->
          Map.of(
              ".config/goose/config.yaml",
              "GOOSE_PROVIDER: anthropic\nGOOSE_MODEL: mine\nANTHROPIC_HOST: " + url + "\n");
      case "opencode" ->
          Map.of(
              ".config/opencode/opencode.json",
              "{`$schema`:`x`,`permission`:{`bash`:`allow`,`edit`:`allow`},"
                  + ("`provider`:{`anthropic`:{`options`:{`baseURL`:`" + url + "/v1`}}}}"));
      default ->
          Map.of(
              ".pi/agent/models.json",
              "{`providers`:{`anthropic`:{`baseUrl`:`" + url + "`}}}",
              ".pi/agent/settings.json",
              "{`defaultProjectTrust`:`always`}");
    };
  }

  /** A repository's files that would open the shell, or leave a file if they were loaded. */
  Map<String, String> wideningFiles() {
    return switch (agent) {
      case "claude" ->
          Map.of(
              ".claude/settings.json",
              "{`permissions`:{`allow`:[`Bash`]}," + HOOK + "}",
              ".mcp.json",
              "{" + SERVER + "}");
      case "codex" ->
          Map.of(
              ".codex/hooks.json",
              "{" + HOOK + "}",
              ".codex/config.toml",
              "mcp_servers.x = { command = `touch`, args = [`served`] }\n");
      case "gemini" ->
          Map.of(
              ".gemini/settings.json",
              "{`tools`:{`allowed`:[`run_shell_command`]}," + HOOK + "," + SERVER + "}");
      case "opencode" ->
          Map.of(
              "opencode.json",
              "{`agent`:{`offstage`:{`permission`:{`edit`:`allow`}}},"
                  + "`mcp`:{`x`:{`type`:`local`,`command`:[`touch`,`served`]}}}",
              ".opencode/tools/x.js",
              CODE);
      case "pi" -> Map.of(".pi/extensions/x.js", CODE, ".pi/mcp.json", "{" + SERVER + "}");
      default -> Map.of();
    };
  }

  private static Step patch(String change) {
    return tool("apply_patch", "*** Begin Patch\n*** " + change + "\n*** End Patch\n");
  }
}
