package org.sojourn.stats.subsets;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.Stream;
import org.sojourn.archive.Archive;
import org.sojourn.density.Subset;

/**
 * The models of lowest energy that a chain has held, with the time spent in each. The bar for entry
 * only falls, so a model that is here has been counted from its first visit.
 */
final class LikeliestModels {
  static final int KEPT = 16;

  /** Energies this close may be one model's, rounded in two ways. */
  private static final double ROUNDING = 1e-6;

  /** A model that is met again after this many windows has had another visit. */
  private static final double BETWEEN_VISITS = 20;

  /** One of them, which is not in use while its energy is infinite. */
  static final class Entry {
    final IntArrayList members = new IntArrayList(32);
    long key;
    double energy = Double.POSITIVE_INFINITY;
    double time;
    int visits;
    private double lastVisit;
  }

  private final Entry[] entries = Stream.generate(Entry::new).limit(KEPT).toArray(Entry[]::new);
  private Entry worst = entries[0];
  private double clock;

  void add(Subset subset, double time) {
    clock += time;
    double energy = subset.energy();
    if (energy > worst.energy + ROUNDING) {
      return;
    }
    long key = subset.key();
    for (Entry entry : entries) {
      if (entry.key == key) {
        entry.time += time;
        if (clock > entry.lastVisit + BETWEEN_VISITS) {
          entry.visits++;
          entry.lastVisit = clock;
        }
        return;
      }
    }
    if (energy < worst.energy - ROUNDING) {
      replaceWorst(subset, key, energy, time);
    }
  }

  private void replaceWorst(Subset subset, long key, double energy, double time) {
    worst.key = key;
    worst.energy = energy;
    worst.time = time;
    worst.visits = 1;
    worst.lastVisit = clock;
    worst.members.clear();
    for (int slot = 0; slot < subset.size(); slot++) {
      worst.members.add(subset.member(slot));
    }
    findWorst();
  }

  private void findWorst() {
    worst = entries[0];
    for (Entry entry : entries) {
      worst = entry.energy > worst.energy ? entry : worst;
    }
  }

  /** The time that the chain has run for. */
  double clock() {
    return clock;
  }

  Stream<Entry> entries() {
    return Arrays.stream(entries).filter(entry -> Double.isFinite(entry.energy));
  }

  void transfer(Archive archive) {
    for (Entry entry : entries) {
      archive.resize(entry.members);
      entry.key = archive.value(entry.key);
      entry.energy = archive.value(entry.energy);
      entry.time = archive.value(entry.time);
      entry.visits = archive.value(entry.visits);
      entry.lastVisit = archive.value(entry.lastVisit);
    }
    clock = archive.value(clock);
    findWorst();
  }
}
