package dev.offstage.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.util.Text;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * A launch's files. They travel in the request's own variables, and what does not fit there goes
 * end to end in one upload.
 */
final class Bundle {
  /** Even as base64, a piece stays under Linux's 128 KiB for one variable. */
  private static final int PIECE_BYTES = 90 * 1024;

  /** Even as base64, all pieces stay well under macOS's 1 MiB for all variables together. */
  private static final int MAX_INLINE_BYTES = 512 * 1024;

  private static final Pattern PLAIN_PATH = Pattern.compile("[\\w.-]+(/[\\w.-]+)*");

  private final Map<String, String> pieces = new HashMap<>();
  private final ByteArrayOutputStream upload = new ByteArrayOutputStream();
  private final StringBuilder listing = new StringBuilder();
  private final Set<String> folders = new TreeSet<>();
  private int inlineBytes;

  void add(String folder, Map<String, String> files) {
    // An upload rests on the disk until its launch comes, so the keys get the first place here.
    List<String> paths = new ArrayList<>(files.keySet());
    paths.sort(
        Comparator.comparingInt(
            path -> path.equals("env.sh") ? -1 : files.getOrDefault(path, "").length()));
    paths.forEach(path -> add(folder + "/" + path, files.getOrDefault(path, "")));
  }

  private void add(String path, String text) {
    if (!PLAIN_PATH.matcher(path).matches()) {
      throw new IllegalArgumentException("A launch file needs a plain name: " + path);
    }
    folders.add(path.substring(0, path.lastIndexOf('/')));
    byte[] bytes = text.getBytes(UTF_8);
    if (inlineBytes + bytes.length > MAX_INLINE_BYTES) {
      upload.writeBytes(bytes);
      listing.append(bytes.length + " " + path + " ");
      return;
    }
    inlineBytes += bytes.length;
    if (bytes.length <= PIECE_BYTES && text.indexOf('\0') < 0) {
      addPiece("IN_TEXT_", text, path);
      return;
    }
    for (int from = 0; from < bytes.length; from += PIECE_BYTES) {
      int to = Math.min(bytes.length, from + PIECE_BYTES);
      addPiece("IN_PIECE_", Text.base64(Arrays.copyOfRange(bytes, from, to)), path);
    }
  }

  private void addPiece(String kind, String value, String path) {
    String name = kind + pieces.size();
    pieces.put(name, value);
    listing.append(name + " " + path + " ");
  }

  /** Empty if all of the files are among the {@link #values}. */
  byte[] upload() {
    return upload.toByteArray();
  }

  Map<String, String> values() {
    Map<String, String> values = new HashMap<>(pieces);
    values.put("IN_FILES", listing.toString());
    values.put("IN_FOLDERS", String.join(" ", folders));
    return values;
  }
}
