package dev.offstage.functions.faults;

import static dev.offstage.functions.faults.Caller.payload;
import static dev.offstage.internal.route.LambdaFunction.START;
import static dev.offstage.internal.route.LambdaFunction.TOOLS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.git.FakeGitHub;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Strikes each request of a push in turn: to the table, to Daytona, from git, and to GitHub. */
@Execution(ExecutionMode.CONCURRENT)
@Timeout(300)
class PushSweepRealIT {
  private static final String REPOSITORY = "acme/app";
  private static final String TOKEN = "'runEnv':{'GITHUB_TOKEN':'" + FakeGitHub.TOKEN + "'}";

  @ParameterizedTest
  @ValueSource(strings = {Cloud.KILL, "429", "500", "502", "drop", "twice"})
  void aFaultAtAnyRequestGivesOneCommitAndOnePullRequest(String fault, @TempDir Path folder)
      throws IOException {
    try (Cloud cloud = new Cloud(folder);
        FakeGitHub hub = FakeGitHub.start(folder.resolve("hub"), cloud.traffic)) {
      cloud.settings.put("GITHUB_API_URL", hub.apiUrl());
      String url = hub.create(REPOSITORY, Map.of("file", "old\n"));
      Caller caller = cloud.cold();
      caller.call(
          START,
          payload(
              "s",
              "'provider':'mock','command':'echo new >file','repo':{'url':'"
                  + url
                  + "'},"
                  + TOKEN));
      caller.drain("s", false);
      cloud.traffic.reset();
      cloud.cold().call(TOOLS, push("undisturbed"));
      int requests = (int) cloud.traffic.count();
      assertThat(cloud.traffic.log())
          .map(sent -> sent.request().service())
          .contains(FakeGitHub.GIT, FakeGitHub.API);

      for (int nth = 1; nth <= requests; nth++) {
        String branch = "struck-at-" + nth;
        cloud.traffic.reset();

        JsonNode reply = cloud.strike(nth, fault, TOOLS, push(branch));

        assertThat(cloud.traffic.log()).anyMatch(exchange -> exchange.fault().isPresent());
        if (reply.has("code")) {
          assertThat(fault.equals(Cloud.KILL) || reply.path("retryable").asBoolean())
              .as("%s: %s", branch, reply)
              .isTrue();
          reply = cloud.cold().call(TOOLS, push(branch));
        }
        assertThat(hub.git(REPOSITORY, "rev-list", "main.." + branch))
            .isEqualTo(reply.path("commit").asText());
        assertThat(reply.path("pullRequestUrl").asText()).isNotEmpty();
        assertThat(hub.pullRequests()).hasSize(nth + 1);
      }
    }
  }

  private static String push(String branch) {
    return payload(
        "s", "'action':'push','branch':'" + branch + "','pullRequest':{'title':'Renew'}," + TOKEN);
  }
}
