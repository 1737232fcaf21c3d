package org.sojourn.anneal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Replicas;

/**
 * The powers of f that an anneal passes through, from hot to cold.
 *
 * @param geometric whether they are the two ends of a geometric series
 */
public record Cooling(double[] powers, boolean geometric) {

  private static final double RATIO = 1.3;
  private static final int MOST_STAGES = 80;
  private static final int STAGE_SWEEPS = 4;

  /**
   * An anneal starts where a quick one had made this share of its fall. Glasses freeze a little
   * below that.
   */
  private static final double HOT_SHARE = 0.68;

  /**
   * It ends where the cheaper steps uphill from a local minimum cost this many nats, so that hardly
   * any is taken.
   */
  private static final double COLD_NATS = 7;

  /** The share of those steps that count as the cheaper ones. */
  private static final double CHEAP_SHARE = 0.15;

  /** The cold end is at least this many times the hot one. */
  private static final double NARROWEST = 3;

  public static Cooling between(double hot, double cold) {
    return new Cooling(new double[] {hot, cold}, true);
  }

  /** Finds the range from one quick anneal, and so needs to know nothing of the weights' scale. */
  public static Cooling find(Landscape whole, Randomness random, Deadline deadline) {
    Landscape landscape = whole.plain();

    Replicas population =
        landscape.start(
            Stream.generate(() -> landscape.randomState(random))
                .limit(landscape.replicas())
                .toArray(int[][]::new),
            random);
    double largest = landscape.density().largestTerm();
    double first = landscape.graph() != null || largest == 0 ? 0.03 : 0.03 / largest;
    DoubleArrayList energies = new DoubleArrayList();
    int[] state = landscape.randomState(random);
    landscape.descend(state, deadline);
    double last = COLD_NATS / landscape.cheapRise(state, CHEAP_SHARE);
    first = Math.min(first, last / 100);
    for (int stage = 0;
        stage == 0
            || (stage < MOST_STAGES
                && first * Math.pow(RATIO, stage) < last
                && !deadline.hasPassed());
        stage++) {
      landscape.place(population, first * Math.pow(RATIO, stage), 0.5);
      IntStream.range(0, STAGE_SWEEPS).forEach(sweep -> population.sweep());
      energies.add(
          IntStream.range(0, landscape.replicas())
              .mapToDouble(population::energy)
              .average()
              .orElseThrow());
    }
    double threshold =
        energies.getDouble(0)
            + HOT_SHARE * (energies.doubleStream().min().orElseThrow() - energies.getDouble(0));
    int stage =
        IntStream.range(0, energies.size())
            .filter(k -> energies.getDouble(k) > threshold)
            .max()
            .orElse(0);
    double fall =
        stage + 1 < energies.size() ? energies.getDouble(stage) - energies.getDouble(stage + 1) : 0;
    double hot =
        first
            * Math.pow(
                RATIO, stage + (fall > 0 ? (energies.getDouble(stage) - threshold) / fall : 0));
    if (population.isFeasible(0)) {
      population.read(0, state);
      landscape.descend(state, deadline);
    }
    return between(
        hot, Math.max(NARROWEST * hot, COLD_NATS / landscape.cheapRise(state, CHEAP_SHARE)));
  }

  /**
   * The power when this share of the anneal is done. The powers are taken in turn, each for an
   * equal share, unless they are only the two ends.
   */
  public double at(double done) {
    return geometric
        ? powers[0] * Math.pow(powers[1] / powers[0], done)
        : powers[Math.min(powers.length - 1, (int) (done * powers.length * (1 + 1e-14)))];
  }
}
