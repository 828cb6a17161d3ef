package dev.offstage.internal.session;

import dev.offstage.internal.util.Script;
import dev.offstage.internal.util.Shell;
import dev.offstage.internal.util.Text;
import dev.offstage.session.TurnFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns the caller's {@code files} into those of a launch. */
final class GivenFiles {
  private static final Script FUNCTIONS = Script.load(GivenFiles.class, "given-files.sh");

  private GivenFiles() {}

  static Map<String, String> of(List<TurnFile> given, String cwd) {
    Map<String, String> files = new HashMap<>();
    StringBuilder script =
        new StringBuilder(FUNCTIONS.text()).append("with_given_paths() { \"$@\"");
    for (TurnFile file : given) {
      files.put("given/" + (files.size() + 1), Text.base64(file.content()));
      script.append(' ').append(Shell.quote(file.path()));
    }
    script.append("; }\n");
    files.put("given-files.sh", script.toString());
    // Checked at once, so that the start is refused, and again after any clone and setup.
    String folder = Shell.quote(cwd.startsWith("/") ? cwd : "./" + cwd);
    files.put(
        "check.sh",
        script + "cd " + folder + " 2>/dev/null || exit 0\nwith_given_paths check_given_files\n");
    return files;
  }
}
