package dev.offstage.internal.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Map;
import java.util.Set;

/**
 * A POSIX script from the classpath, in the form that travels: without indentation or comment
 * lines, and with each line {@code . ./other.sh} replaced by that file.
 *
 * <p>The script and its values go in variables, and the sandbox's shell replaces itself with {@code
 * sh}, so nothing is quoted and it does not matter which shell that was. By convention the values'
 * names start with {@code IN_}.
 */
public record Script(String text) {
  /** The command line that runs the script in {@link #variables}. */
  public static final String RUN = "exec sh -c \"$IN_SCRIPT\" </dev/null";

  /** Loads the named resources of {@code owner}'s package, one after another. */
  public static Script load(Class<?> owner, String... names) {
    StringBuilder text = new StringBuilder();
    for (String name : names) {
      text.append(load(owner, name, Set.of()).text());
    }
    return new Script(text.toString());
  }

  /** Loads one without the included files that are named in {@code omitted}, as it names them. */
  public static Script load(Class<?> owner, String name, Set<String> omitted) {
    StringBuilder text = new StringBuilder();
    append(text, folderOf(owner).resolve(name), omitted);
    return new Script(text.toString());
  }

  /** A resource beside {@code owner}, as it is. */
  public static String verbatim(Class<?> owner, String name) {
    return resource(folderOf(owner).resolve(name).getPath());
  }

  /** The variable that carries this script. */
  public Map<String, String> variables() {
    return Map.of("IN_SCRIPT", text);
  }

  private static URI folderOf(Class<?> owner) {
    return URI.create("/" + owner.getPackageName().replace('.', '/') + "/");
  }

  private static void append(StringBuilder text, URI file, Set<String> omitted) {
    for (String raw : resource(file.getPath()).lines().toList()) {
      String line = raw.strip();
      if (line.startsWith(". ./") && line.endsWith(".sh")) {
        String name = line.substring(". ./".length());
        if (!omitted.contains(name)) {
          append(text, file.resolve(name), omitted);
        }
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        text.append(line).append('\n');
      }
    }
  }

  private static String resource(String path) {
    try (InputStream in = Script.class.getResourceAsStream(path)) {
      if (in == null) {
        throw new IllegalStateException("No script " + path + " on the classpath");
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
