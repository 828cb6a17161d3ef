package dev.offstage.testkit.real;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Links to the machine's basic tools, since its own folders may also hold an agent or a Node. */
public final class SystemTools {
  private static final List<String> FOLDERS = List.of("/usr/bin", "/bin", "/usr/local/bin");

  private static final String NAMES =
      """
      [ awk base64 basename bash busybox cat chmod cksum cmp comm cp cut dash date dd df diff
      dirname du echo env expr false find flock fold getconf git grep gzip head hostname id kill
      ldd ln locale ls mkdir mkfifo mktemp mv nice nohup od paste perl pgrep printenv printf ps pwd
      readlink realpath rm rmdir sed seq setsid sh sha256sum sleep sort stat stty sync tail tar tee
      test timeout touch tr true tty uname uniq wc which whoami xargs yes zsh
      """;

  private static @Nullable Path folder;

  private SystemTools() {}

  /** A folder fit to be a {@code PATH}. It lasts as long as this JVM. */
  public static synchronized Path folder() {
    if (folder == null) {
      try {
        folder = link();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return folder;
  }

  private static Path link() throws IOException {
    Path links = Files.createTempDirectory("offstage-tools");
    links.toFile().deleteOnExit();
    for (String name : NAMES.strip().split("\\s+", -1)) {
      Optional<Path> tool =
          FOLDERS.stream().map(in -> Path.of(in, name)).filter(Files::isExecutable).findFirst();
      if (tool.isPresent()) {
        Files.createSymbolicLink(links.resolve(name), tool.get()).toFile().deleteOnExit();
      }
    }
    return links;
  }
}
