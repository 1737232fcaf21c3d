package org.sojourn.sampler.cluster;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.sojourn.density.Groups;
import org.sojourn.kernel.random.Randomness;

/**
 * Wolff's move (1989): grow one cluster from a random spin, and flip it. It picks the large
 * clusters more often than {@link Clusters} does, which pays in three dimensions and more. It needs
 * two states, no fields and no frustration. It does not allocate; one thread owns it.
 */
final class SingleClusters {
  /**
   * On a square lattice the two moves measure about the same, and on a cubic one these add a factor
   * of two or three.
   */
  private static final double SMALLEST_DEGREE = 5;

  /** Together, the moves of one step flip each spin about this many times. */
  private static final double FLIPS = 2;

  /**
   * One cluster this large a share of the spins means a cold model, where a sweep of all clusters
   * already mixes.
   */
  private static final double LARGEST_SHARE = 0.5;

  /** Each spin's bonds, as their other ends and their rules. All chains share them. */
  record Shared(int[] starts, int[] neighbours, long[] rules) {
    static Shared of(ClusterModel model) {
      Groups around = Groups.of(model.size, IntArrayList.wrap(model.ends));
      return new Shared(
          around.starts(),
          Arrays.stream(around.items()).map(end -> model.ends[end ^ 1]).toArray(),
          Arrays.stream(around.items())
              .mapToLong(end -> Clusters.ruleOf(model.strengths[end / 2]))
              .toArray());
    }
  }

  private final int[] values;
  private final Randomness random;
  private final int moves;
  private final int[] starts;
  private final int[] neighbours;
  private final long[] rules;
  private final int[] members;

  SingleClusters(ClusterModel model, int moves, int[] values, Randomness random) {
    this.values = values;
    this.random = random;
    this.moves = moves;
    starts = model.singles().starts;
    neighbours = model.singles().neighbours;
    rules = model.singles().rules;
    members = new int[model.size + 1];
  }

  /** How many moves a step should make, or 0 where they do not pay. */
  static int movesFor(ClusterModel model) {
    boolean suits = model.isSymmetricIsing() && model.ends.length >= SMALLEST_DEGREE * model.size;
    double size = suits ? model.meanCluster() : 0;
    return size == 0 || size > LARGEST_SHARE * model.size
        ? 0
        : (int) Math.ceil(FLIPS * model.size / size);
  }

  void step() {
    for (int move = 0; move < moves; move++) {
      flipFrom(random.below(values.length));
    }
  }

  /**
   * A spin is flipped as it joins. So a bond was satisfied if it is now broken, and a bond back to
   * a member never is.
   */
  private void flipFrom(int seed) {
    values[seed] ^= 1;
    members[0] = seed;
    int count = 1;
    for (int next = 0; next < count; next++) {
      int member = members[next];
      for (int k = starts[member]; k < starts[member + 1]; k++) {
        int other = neighbours[k];
        int joins =
            (int) (((random.bits() >>> 32) - (rules[k] >>> 1)) >>> 63)
                & (values[member] ^ values[other] ^ (int) rules[k]);
        members[count] = other;
        count += joins;
        values[other] ^= joins;
      }
    }
  }
}
