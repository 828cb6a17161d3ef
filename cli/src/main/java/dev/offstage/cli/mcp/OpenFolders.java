package dev.offstage.cli.mcp;

import dev.offstage.internal.util.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The folders of this machine in which a model may have agents work.
 *
 * @param roots with links resolved; the first is the default, and where relative paths start
 */
public record OpenFolders(List<Path> roots) {
  public OpenFolders {
    roots = List.copyOf(roots);
  }

  /** The path with every link followed, if that is inside. Its end need not exist yet. */
  Optional<Path> inside(String path) {
    if (roots.isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(real(Utf8Paths.resolve(roots.get(0), path).normalize()))
          .filter(real -> roots.stream().anyMatch(real::startsWith));
    } catch (IOException e) {
      // A link that leads nowhere yet, or a folder that we may not look into.
      return Optional.empty();
    }
  }

  String describe() {
    return roots.isEmpty()
        ? "none"
        : String.join(", ", roots.stream().map(Utf8Paths::text).toList());
  }

  private static Path real(Path path) throws IOException {
    Path parent = path.getParent();
    return parent == null || Files.exists(path, LinkOption.NOFOLLOW_LINKS)
        ? path.toRealPath()
        : real(parent).resolve(path.getFileName());
  }
}
