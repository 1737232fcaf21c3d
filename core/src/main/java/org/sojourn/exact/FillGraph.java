package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * Which variables share a table while others are summed out, and what summing out each would add.
 * One thread owns it.
 */
final class FillGraph {
  /** Rough nanoseconds for a look-up in a set of neighbours. */
  static final double LOOK_UP = 12;

  final IntOpenHashSet[] adjacent;

  /** For each variable, the pairs of its neighbours that are not yet joined. */
  final long[] fill;

  private final DoubleConsumer spend;

  /** It has no edges yet. It tells of its work in rough nanoseconds. */
  FillGraph(int size, DoubleConsumer spend) {
    this.spend = spend;
    adjacent =
        Stream.generate(() -> new IntOpenHashSet(4)).limit(size).toArray(IntOpenHashSet[]::new);
    fill = new long[size];
    spend.accept(2000 + 60 * LOOK_UP * size);
  }

  /** Sums out a variable, whose neighbours these are. Returns the variables whose fill changed. */
  IntOpenHashSet eliminate(int variable, int[] separator) {
    IntOpenHashSet changed = new IntOpenHashSet(separator);
    join(separator, changed);
    for (int v : separator) {
      fill[v] -= adjacent[v].size() - separator.length;
      adjacent[v].remove(variable);
    }
    return changed;
  }

  /** Takes out a variable that is held still, which joins nothing. Returns the same. */
  IntOpenHashSet hold(int variable) {
    IntOpenHashSet neighbours = adjacent[variable];
    for (int v : neighbours.toIntArray()) {
      adjacent[v].remove(variable);
      for (int other : adjacent[v].toIntArray()) {
        fill[v] -= neighbours.contains(other) ? 0 : 1;
      }
      spend.accept(LOOK_UP * (2 + adjacent[v].size()));
    }
    return neighbours;
  }

  void join(int[] clique, IntOpenHashSet changed) {
    spend.accept(LOOK_UP * (5 + clique.length * clique.length / 2.0));
    for (int i = 0; i < clique.length; i++) {
      for (int j = 0; j < i; j++) {
        if (!adjacent[clique[i]].contains(clique[j])) {
          addEdge(clique[i], clique[j], changed);
        }
      }
    }
  }

  private void addEdge(int a, int b, IntOpenHashSet changed) {
    IntOpenHashSet fewer = adjacent[adjacent[a].size() < adjacent[b].size() ? a : b];
    IntOpenHashSet more = adjacent[adjacent[a].size() < adjacent[b].size() ? b : a];
    int common = 0;
    for (int v : fewer.toIntArray()) {
      if (more.contains(v)) {
        common++;
        fill[v]--;
        changed.add(v);
      }
    }
    spend.accept(LOOK_UP * (8 + 2.0 * fewer.size()));
    fill[a] += adjacent[a].size() - common;
    fill[b] += adjacent[b].size() - common;
    adjacent[a].add(b);
    adjacent[b].add(a);
  }

  /** A variable in a queue, lowest key first. */
  record Entry(double key, int variable) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return key != other.key ? Double.compare(key, other.key) : variable - other.variable;
    }
  }
}
