package org.sojourn.engine;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.Trajectory;

/**
 * Follows a path to keep its {@link Best} state. An improvement copies only the counts that
 * changed.
 */
final class BestOnPath {
  private final Best best;
  private final int[] replayed;
  private final boolean[] listed;
  private final int[] changed;
  private int changes;

  BestOnPath(Best best, int[] counts) {
    this.best = best;
    replayed = counts.clone();
    listed = new boolean[counts.length];
    Arrays.fill(listed, true);
    changed = IntStream.range(0, counts.length).toArray();
    changes = counts.length;
  }

  void read(Trajectory path) {
    for (int k = 0; k < path.size(); k++) {
      if (path.holds[k] > 0 && best.accepts(path.energies[k])) {
        while (changes > 0) {
          int component = changed[--changes];
          best.counts()[component] = replayed[component];
          listed[component] = false;
        }
      }
      int component = path.components[k];
      replayed[component] += path.deltas[k];
      if (!listed[component]) {
        listed[component] = true;
        changed[changes++] = component;
      }
    }
  }
}
