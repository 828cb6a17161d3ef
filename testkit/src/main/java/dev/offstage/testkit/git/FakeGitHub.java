package dev.offstage.testkit.git;

import com.fasterxml.jackson.databind.JsonNode;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Traffic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Private repositories over HTTP, and their pull requests, on loopback and behind {@link #TOKEN}.
 */
public final class FakeGitHub implements AutoCloseable {
  public static final String TOKEN = "made-up-github-token";

  /** The name of git's requests in the log. */
  public static final String GIT = "git";

  /** The name of the API's requests in the log. */
  public static final String API = "github";

  private final Repositories repositories;
  private final PullRequests pullRequests;
  private final LoopbackServer git;
  private final LoopbackServer api;

  private FakeGitHub(Path folder, Traffic traffic) {
    repositories = new Repositories(folder);
    pullRequests = new PullRequests(repositories);
    git = LoopbackServer.start(GIT, traffic, repositories);
    api = LoopbackServer.start(API, traffic, pullRequests);
  }

  /** Keeps its repositories in {@code folder}, which is made at the first one. */
  public static FakeGitHub start(Path folder, Traffic traffic) {
    return new FakeGitHub(folder.toAbsolutePath(), traffic);
  }

  /**
   * Makes a repository, such as {@code acme/app}, with these files in one commit on {@code main};
   * with no files, with no commit. Gives the address to clone.
   */
  public String create(String name, Map<String, String> files) {
    try {
      repositories.create(name, files);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return git.url() + "/" + name + ".git";
  }

  /** The value for {@code GITHUB_API_URL}. */
  public String apiUrl() {
    return api.url();
  }

  /** The bare repository's folder. */
  public Path path(String name) {
    return repositories.path(name);
  }

  /** Runs git in the bare repository, and gives its output, stripped. Throws if git fails. */
  public String git(String name, String... arguments) {
    try {
      return repositories.git(path(name), arguments);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * All that were opened, oldest first, with {@code title}, {@code body}, {@code head.ref} and so
   * on.
   */
  public List<JsonNode> pullRequests() {
    return pullRequests.all();
  }

  @Override
  public void close() {
    git.close();
    api.close();
  }
}
