package dev.offstage.internal.job;

import dev.offstage.internal.util.Ids;

/**
 * The record that gives one launch the session's next turn number. It never changes.
 *
 * @param launchId tells the call that made it from a repeat of that call
 * @param pid the wrapper's
 * @param details whatever the layer above stored with it: a line, and maybe more
 */
public record Claim(
    int number, String turnId, String promptHash, String launchId, long pid, String details) {

  /** Reads "version number turn hash launch pid born boot", and the details below it. */
  static Claim parse(String record) {
    int lineEnd = record.indexOf('\n');
    String[] field = record.substring(0, Math.max(0, lineEnd)).split(" ", -1);
    Corruption.requireVersion("turn record", field[0]);
    boolean sound =
        field.length == 8
            && field[1].matches("[1-9][0-9]{0,8}")
            && Ids.isValid(field[2])
            && Ids.isValid(field[4])
            && field[5].matches("[0-9]{1,10}");
    if (!sound) {
      throw Corruption.in("turn record");
    }
    return new Claim(
        Integer.parseInt(field[1]),
        field[2],
        field[3],
        field[4],
        Long.parseLong(field[5]),
        record.substring(lineEnd + 1));
  }
}
