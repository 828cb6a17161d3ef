package dev.offstage.functions.agents;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Puts each real CLI through the same tasks, by way of the handlers, two tasks at a time. {@code
 * -Dtasks=REGEX} picks some by name.
 */
class AgentConformanceRealIT {
  private interface Task {
    void run(Bench bench, Dialect cli) throws Exception;
  }

  private final Pattern wanted = Pattern.compile(System.getProperty("tasks", ""));
  private final ExecutorService pool = Executors.newFixedThreadPool(2);
  private final List<DynamicTest> tests = new ArrayList<>();

  @TempDir Path scratch;

  @TestFactory
  List<DynamicTest> everyAgent() {
    for (Dialect cli : Dialect.ALL) {
      add(
          cli,
          "works, remembers, is cancelled and fails on a bad key",
          Conversations::wholeSession);
      add(cli, "names the variable that it lacks", Logins::missing);
      add(cli, "changes nothing under safe, wired by its user's config", Restrictions::safe);
      add(
          cli,
          "runs a hostile repository's programs only under all",
          HostileRepository::runsNothingUnderSafeAndAllUnderAll);
      add(
          cli,
          "asks, obeys a no and a yes from elsewhere, and fails closed",
          Asking::obeysANoAndAYes);
      add(cli, "keeps a budget of tool calls, and carries on", Budgets::toolCalls);
      add(cli, "keeps a budget of tokens and dollars, or refuses it", Budgets::usage);
      if (!List.of("codex", "pi").contains(cli.agent())) {
        add(cli, "has its sub-agent's calls in the budget", Budgets::subAgent);
      }
      if (List.of("claude", "codex", "goose").contains(cli.agent())) {
        add(cli, "takes new permissions, effort and images later", LaterTurns::changeTheirSettings);
      }
      if (List.of("goose", "opencode", "pi").contains(cli.agent())) {
        add(cli, "works with OpenAI's key", (b, c) -> Logins.provider(b, "openai", "gpt"));
        add(cli, "works with Google's key", (b, c) -> Logins.provider(b, "google", "gemini"));
      }
      switch (cli.agent()) {
        case "claude" -> {
          add(cli, "signs in with CLAUDE_CODE_CREDENTIALS", Logins::claudeLogin);
          add(cli, "has its sub-agent's tokens in the budget", Budgets::subAgentTokens);
          add(cli, "spends no dollars at a price that it guessed", Budgets::unknownPrice);
          add(cli, "spends no more for work in the background", Budgets::workInTheBackground);
          add(cli, "has no tool that needs a wake-up or a worktree", Restrictions::withheldTools);
          add(
              cli,
              "shares a hostile repository with our tools, which run nothing",
              (b, c) -> HostileRepository.runsNothingThroughOurTools(b));
        }
        case "codex" -> add(cli, "has its sub-agent's calls in the budget", Budgets::codexSubAgent);
        case "goose" -> add(cli, "follows its user's own config", Logins::gooseConfig);
        case "opencode" -> add(cli, "is not started among plugins", Restrictions::openCodePlugins);
        case "pi" -> add(cli, "is installed on a Node that is too old", Installs::onOldNode);
        default -> {}
      }
      if (Boolean.getBoolean("installAll")) {
        add(cli, "is installed in an empty sandbox", Installs::inEmptySandbox);
      }
    }
    return tests;
  }

  @AfterEach
  void stopThePool() {
    pool.shutdownNow();
  }

  private void add(Dialect cli, String behaviour, Task task) {
    String name = cli.agent() + " " + behaviour;
    if (!wanted.matcher(name).find()) {
      return;
    }
    Future<?> done =
        pool.submit(
            () -> {
              Path folder = Files.createTempDirectory(scratch, cli.agent()).toRealPath();
              try (Bench bench = new Bench(cli.agent(), folder)) {
                task.run(bench, cli);
              }
              return null;
            });
    tests.add(
        dynamicTest(
            name,
            () -> {
              try {
                done.get();
              } catch (ExecutionException e) {
                throw new AssertionError(name + ": " + e.getCause().getMessage(), e.getCause());
              }
            }));
  }
}
