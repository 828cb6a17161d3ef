package dev.offstage.testkit.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.testkit.http.Handler;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Bare repositories in a folder, served behind a token by git's own {@code http-backend}. */
final class Repositories implements Handler {
  private final Path folder;

  Repositories(Path folder) {
    this.folder = folder;
  }

  @Override
  public Reply handle(Request request) throws IOException {
    String basic = request.header("Authorization").replaceFirst("^Basic ", "");
    if (!new String(Base64.getMimeDecoder().decode(basic), UTF_8)
        .endsWith(":" + FakeGitHub.TOKEN)) {
      return Reply.empty(401).withHeader("WWW-Authenticate", "Basic realm=\"git\"");
    }
    Map<String, String> cgi = new HashMap<>();
    cgi.put("GIT_PROJECT_ROOT", folder.toString());
    cgi.put("GIT_HTTP_EXPORT_ALL", "1");
    cgi.put("REMOTE_USER", "x-access-token");
    cgi.put("REQUEST_METHOD", request.method());
    cgi.put("PATH_INFO", request.path());
    cgi.put("QUERY_STRING", request.target().replaceFirst("^[^?]*\\??", ""));
    cgi.put("CONTENT_TYPE", request.header("Content-Type"));
    cgi.put("HTTP_CONTENT_ENCODING", request.header("Content-Encoding"));
    cgi.put("HTTP_GIT_PROTOCOL", request.header("Git-Protocol"));
    String[] parts = run(folder, cgi, request.body(), false, "http-backend").split("\r\n\r\n", 2);
    Map<String, String> headers = new HashMap<>();
    parts[0]
        .lines()
        .map(line -> line.split(": ", 2))
        .forEach(pair -> headers.put(pair[0], pair[1]));
    return Reply.of(
        Integer.parseInt(headers.getOrDefault("Status", "200").substring(0, 3)),
        headers.getOrDefault("Content-Type", "text/plain"),
        parts[1].getBytes(ISO_8859_1));
  }

  Path path(String name) {
    return folder.resolve(name + ".git");
  }

  void create(String name, Map<String, String> files) throws IOException {
    Path work = Files.createDirectories(folder.resolve(name + ".first"));
    git(folder, "init", "--quiet", "--bare", "--initial-branch=main", path(name).toString());
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = work.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
    }
    if (!files.isEmpty()) {
      git(work, "--git-dir=" + path(name), "--work-tree=.", "add", "--all", "--force");
      git(work, "--git-dir=" + path(name), "--work-tree=.", "commit", "--quiet", "-m", "First");
    }
  }

  String git(Path in, String... arguments) throws IOException {
    String bytes = run(in, Map.of(), new byte[0], true, arguments);
    return new String(bytes.getBytes(ISO_8859_1), UTF_8).strip();
  }

  /** Stdout, a character for each byte. */
  private String run(
      Path in, Map<String, String> variables, byte[] input, boolean checked, String... arguments)
      throws IOException {
    List<String> words = new ArrayList<>(List.of("git", "-c", "user.name=Someone"));
    words.addAll(List.of("-c", "user.email=someone@example.invalid"));
    words.addAll(List.of(arguments));
    Path stdin = Files.write(Files.createTempFile(folder, "stdin", ""), input);
    Path stderr = Files.createTempFile(folder, "stderr", "");
    ProcessBuilder builder = new ProcessBuilder(words).directory(in.toFile());
    builder.redirectInput(stdin.toFile()).redirectError(stderr.toFile());
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().put("GIT_CONFIG_NOSYSTEM", "1");
    builder.environment().putAll(variables);
    Process git = builder.start();
    try (InputStream out = git.getInputStream()) {
      String output = new String(out.readAllBytes(), ISO_8859_1);
      if (git.onExit().join().exitValue() != 0 && checked) {
        throw new IOException(words + " failed: " + Files.readString(stderr));
      }
      return output;
    } finally {
      Files.deleteIfExists(stdin);
      Files.deleteIfExists(stderr);
    }
  }
}
