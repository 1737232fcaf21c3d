package org.sojourn.batch;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sojourn.InputException;

/** Share {@code index}, from 1, of {@code count}: every count-th run of a batch. */
public record Shard(int index, int count) {
  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text);
    Shard shard =
        parts.matches()
            ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : new Shard(0, 0);
    if (shard.index < 1 || shard.index > shard.count) {
      throw new InputException("--shard takes I/N with I from 1 to N, not '%s'", text);
    }
    return shard;
  }

  static int indexOf(int task, int count) {
    return task % count + 1;
  }
}
