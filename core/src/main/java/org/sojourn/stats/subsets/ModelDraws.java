package org.sojourn.stats.subsets;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.sojourn.archive.Archive;
import org.sojourn.density.Subset;

/**
 * A chain's models at even intervals of time. When they fill their room, every other one goes and
 * the interval doubles.
 */
final class ModelDraws {
  private static final int MOST_DRAWS = 4096;
  private static final int END = -1;

  /** Each draw's members, and then {@link #END}. */
  private final IntArrayList members = new IntArrayList(16 * MOST_DRAWS);

  private int count;
  private double spacing = 0x1p-10;
  private double untilDraw = spacing;

  void add(Subset subset, double time) {
    for (untilDraw -= time; untilDraw < 0; untilDraw += spacing) {
      for (int slot = 0; slot < subset.size(); slot++) {
        members.add(subset.member(slot));
      }
      members.add(END);
      if (++count == MOST_DRAWS) {
        thin();
      }
    }
  }

  /** Keeps the odd ones, of which the latest is one. */
  private void thin() {
    int[] all = members.elements();
    int kept = 0;
    for (int k = 0, draw = 0; k < members.size(); k++) {
      int member = all[k];
      if (draw % 2 == 1) {
        all[kept++] = member;
      }
      draw += member == END ? 1 : 0;
    }
    members.size(kept);
    count /= 2;
    spacing *= 2;
  }

  int count() {
    return count;
  }

  double spacing() {
    return spacing;
  }

  /** Marks the draws that hold each variable, numbered from {@code first}. */
  void mark(BitSet[] holding, int first) {
    for (int k = 0, draw = first; k < members.size(); k++) {
      if (members.getInt(k) == END) {
        draw++;
      } else {
        holding[members.getInt(k)].set(draw);
      }
    }
  }

  void transfer(Archive archive) {
    archive.resize(members);
    count = archive.value(count);
    spacing = archive.value(spacing);
    untilDraw = archive.value(untilDraw);
  }
}
