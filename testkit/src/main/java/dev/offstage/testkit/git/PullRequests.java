package dev.offstage.testkit.git;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Handler;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The two routes of GitHub's API that list and open pull requests. */
final class PullRequests implements Handler {
  private static final Pattern PULLS = Pattern.compile("/repos/(([^/]+)/[^/]+)/pulls");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Repositories repositories;
  private final List<ObjectNode> all = new ArrayList<>();

  PullRequests(Repositories repositories) {
    this.repositories = repositories;
  }

  synchronized List<JsonNode> all() {
    return List.copyOf(all);
  }

  @Override
  public synchronized Reply handle(Request request) throws IOException {
    if (!request.header("Authorization").equals("Bearer " + FakeGitHub.TOKEN)) {
      return problem(401, "Bad credentials");
    }
    Matcher route = PULLS.matcher(request.path());
    if (!route.matches() || !Files.isDirectory(repositories.path(route.group(1)))) {
      return problem(404, "Not Found");
    }
    if (request.method().equals("POST")) {
      return open(route.group(1), route.group(2), JSON.readTree(request.body()));
    }
    // As GitHub does, this ignores a head that lacks its owner.
    String head = request.query().getOrDefault("head", "");
    List<ObjectNode> found =
        in(route.group(1))
            .filter(one -> !head.contains(":") || one.at("/head/label").asText().equals(head))
            .toList();
    return Reply.json(200, JSON.writeValueAsString(found));
  }

  private Reply open(String name, String owner, JsonNode asked) throws IOException {
    String head = asked.path("head").asText();
    String base = asked.path("base").asText();
    Path repository = repositories.path(name);
    for (String field : List.of("head", "base")) {
      String ref = "refs/heads/" + asked.path(field).asText();
      if (repositories.git(repository, "for-each-ref", ref).isEmpty()) {
        return invalid(JSON.createObjectNode().put("field", field).put("code", "invalid"));
      }
    }
    if (in(name)
        .anyMatch(
            one ->
                one.at("/head/ref").asText().equals(head)
                    && one.at("/base/ref").asText().equals(base))) {
      return invalid("A pull request already exists for " + owner + ":" + head + ".");
    }
    if (repositories.git(repository, "rev-list", base + ".." + head, "--").isEmpty()) {
      return invalid("No commits between " + base + " and " + head);
    }
    ObjectNode made = JSON.createObjectNode().put("number", all.size() + 1).put("state", "open");
    made.put("html_url", "https://github.invalid/" + name + "/pull/" + (all.size() + 1));
    made.put("title", asked.path("title").asText()).put("body", asked.path("body").textValue());
    made.putObject("head").put("ref", head).put("label", owner + ":" + head);
    made.putObject("base").put("ref", base).putObject("repo").put("full_name", name);
    all.add(made);
    return Reply.json(201, made.toString());
  }

  private Stream<ObjectNode> in(String name) {
    return all.stream().filter(one -> one.at("/base/repo/full_name").asText().equals(name));
  }

  private static Reply invalid(String message) {
    return invalid(JSON.createObjectNode().put("code", "custom").put("message", message));
  }

  private static Reply invalid(ObjectNode error) {
    ObjectNode body = JSON.createObjectNode().put("message", "Validation Failed");
    body.putArray("errors").add(error.put("resource", "PullRequest"));
    return Reply.json(422, body.toString());
  }

  private static Reply problem(int status, String message) {
    return Reply.json(status, JSON.createObjectNode().put("message", message).toString());
  }
}
