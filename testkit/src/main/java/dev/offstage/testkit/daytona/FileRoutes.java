package dev.offstage.testkit.daytona;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Request;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The daemon's uploads and downloads. Paths are literal, and writes are not atomic. */
final class FileRoutes {
  private static final Pattern BOUNDARY = Pattern.compile("multipart/.*boundary=\"?([^\";]+)");
  private static final Pattern FIELD = Pattern.compile("name=\"files\\[(\\d+)]\\.(path|file)\"");

  private FileRoutes() {}

  static Reply download(Path home, Request request) {
    try {
      Path file = resolve(home, request.query().getOrDefault("path", ""));
      return Reply.of(200, "application/octet-stream", Files.readAllBytes(file));
    } catch (NoSuchFileException e) {
      return Reply.empty(404);
    } catch (AccessDeniedException e) {
      return Reply.empty(403);
    } catch (IOException | IllegalArgumentException e) {
      return Reply.empty(400);
    }
  }

  static Reply bulkUpload(Path home, Request request) {
    Matcher boundary = BOUNDARY.matcher(request.header("Content-Type"));
    if (!boundary.find()) {
      throw new Refusal(400, "invalid multipart form");
    }
    ObjectNode reply = Bodies.object();
    Map<String, String> paths = new HashMap<>();
    // ISO-8859-1 maps bytes to characters one to one.
    String form = "\r\n" + new String(request.body(), ISO_8859_1);
    for (String part : form.split(Pattern.quote("\r\n--" + boundary.group(1)), -1)) {
      String[] headAndData = part.split("\r\n\r\n", 2);
      Matcher field = FIELD.matcher(headAndData[0]);
      if (headAndData.length < 2 || !field.find()) {
        continue;
      }
      byte[] data = headAndData[1].getBytes(ISO_8859_1);
      if (field.group(2).equals("path")) {
        paths.put(field.group(1), new String(data, UTF_8).strip()); // The daemon trims it too.
      } else {
        write(home, paths.getOrDefault(field.group(1), ""), data, reply);
      }
    }
    return Bodies.reply(reply.has("errors") ? 400 : 200, reply);
  }

  private static void write(Path home, String path, byte[] data, ObjectNode reply) {
    try {
      Path file = resolve(home, path);
      Path parent = file.getParent();
      if (parent != null && !Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      Files.write(file, data);
      reply.withArray("files").addObject().put("path", path).put("bytes", data.length);
    } catch (IOException | IllegalArgumentException e) {
      reply.withArray("errors").add(path + ": create: " + e.getMessage());
    }
  }

  /** By way of a URI, which gives the name's UTF-8 bytes whatever the JVM's locale. */
  private static Path resolve(Path home, String path) {
    String absolute = path.startsWith("/") ? path : home + "/" + path;
    String encoded = URLEncoder.encode(absolute, UTF_8).replace("+", "%20").replace("%2F", "/");
    return Path.of(URI.create("file://" + encoded));
  }
}
