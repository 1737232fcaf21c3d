package org.sojourn.ladder;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.Trajectory;

/**
 * Finds the rungs, in rounds that double in length. The summed rejection rates of all chains
 * estimate the barrier Λ(b), and about 2Λ rungs go at equal steps of it. It counts work, never
 * time.
 */
public final class Tuning {
  public static final int MOST_RUNGS = 512;

  public static final int FIRST_RUNGS = 8;
  public static final int FIRST_STEPS = 8;
  private static final int FEWEST_ROUNDS = 5;

  /** Sites in all the replicas of one chain, past which the number of rungs stops growing. */
  private static final double MOST_SITES = 3e7;

  private final Tempering tempering;
  private final OptionalInt fixedRungs;
  private final int dimension;
  private final List<Randomness> streams;
  private final Ladder[] ladders;
  private final Best best;
  private double[] rungs;
  private long steps = FIRST_STEPS;
  private int rounds;
  private double work;
  private double tripRate;

  /**
   * Starts a ladder for each chain.
   *
   * @param fixedRungs their number, unless it is to be found
   */
  public Tuning(
      Tempering tempering, OptionalInt fixedRungs, List<int[]> starts, List<Randomness> streams) {
    this.tempering = tempering;
    this.fixedRungs = fixedRungs;
    this.streams = streams;
    dimension = starts.get(0).length;
    best = new Best(dimension);
    rungs = firstRungs(tempering, fixedRungs);
    ladders = new Ladder[starts.size()];
    Arrays.setAll(
        ladders,
        chain ->
            new Ladder(
                tempering,
                rungs,
                snapshotsNear(tempering, starts.get(chain), rungs.length),
                new int[dimension],
                streams.get(chain)));
  }

  /** Where the rungs are before any tuning. */
  public static double[] firstRungs(Tempering tempering, OptionalInt fixedRungs) {
    int size = fixedRungs.orElse(Math.max(FIRST_RUNGS, tempering.rungsTogether()));
    return IntStream.range(0, size).mapToDouble(k -> Math.pow(k / (size - 1.0), 3)).toArray();
  }

  /** A snapshot for each rung. */
  public static int[][] snapshotsNear(Tempering tempering, int[] counts, int rungs) {
    return IntStream.range(0, rungs)
        .mapToObj(rung -> tempering.snapshotNear(counts, rung == 0))
        .toArray(int[][]::new);
  }

  /** Roughly the nanoseconds that a step of this many rungs takes. */
  public static double stepCost(Tempering tempering, int rungs, int dimension) {
    return Math.ceil((double) rungs / tempering.rungsTogether()) * tempering.sweepCost()
        + 25.0 * rungs
        + 5.0 * dimension;
  }

  /** Whether the next round fits in this much work for each chain, and in this many steps. */
  public boolean wantsRound(double mostWork, long mostSteps) {
    return rounds < FEWEST_ROUNDS
        || (steps <= mostSteps
            && work + (double) steps * stepCost(tempering, rungs.length, dimension) <= mostWork);
  }

  /** One chain's part of a round. Chains may run at once. */
  public Ladder run(int chain, Deadline deadline) {
    Trajectory discarded = Trajectory.discarded();
    ladders[chain].refresh();
    for (long step = 0; step < steps; step++) {
      deadline.check();
      if (step == steps / 4) {
        ladders[chain].openLogbook();
      }
      ladders[chain].advance(1, discarded);
    }
    return ladders[chain];
  }

  /** Ends a round by moving the rungs. */
  public void adapt() {
    for (Ladder ladder : ladders) {
      if (best.accepts(ladder.best().energy())) {
        System.arraycopy(ladder.best().counts(), 0, best.counts(), 0, dimension);
      }
    }
    tripRate =
        Arrays.stream(ladders).mapToDouble(ladder -> (double) ladder.logbook().roundTrips()).sum()
            / (double) (steps - steps / 4);
    double[] barrier = new double[rungs.length];
    for (int k = 1; k < barrier.length; k++) {
      int pair = k - 1;
      barrier[k] =
          barrier[pair]
              + 1
              + 1e-3
              - Arrays.stream(ladders)
                  .mapToDouble(ladder -> ladder.logbook().swapRate(pair))
                  .average()
                  .orElseThrow();
    }
    double total = barrier[barrier.length - 1];
    int size = fixedRungs.orElse(rungsFor(total));
    double[] moved = new double[size];
    int[] nearest = new int[size];
    int low = 0;
    for (int k = 1; k < size - 1; k++) {
      double wanted = total * k / (size - 1);
      while (barrier[low + 1] < wanted) {
        low++;
      }
      double share = (wanted - barrier[low]) / (barrier[low + 1] - barrier[low]);
      // The end rungs are the only ones that need their tallies to be zero.
      moved[k] =
          Math.min(
              Math.nextDown(1.0),
              Math.max(Double.MIN_NORMAL, rungs[low] + share * (rungs[low + 1] - rungs[low])));
      nearest[k] = share < 0.5 ? low : low + 1;
    }
    moved[size - 1] = 1;
    nearest[size - 1] = rungs.length - 1;
    for (int chain = 0; chain < ladders.length; chain++) {
      if (size == rungs.length) {
        ladders[chain].setRungs(moved);
      } else {
        int[][] old = ladders[chain].snapshots();
        ladders[chain] =
            new Ladder(
                tempering,
                moved,
                Arrays.stream(nearest).mapToObj(k -> old[k]).toArray(int[][]::new),
                new int[dimension],
                streams.get(chain));
      }
    }
    work += (double) steps * stepCost(tempering, rungs.length, dimension);
    // While most swaps fail, the rates say only that the rungs must move, so a short round will do.
    boolean saturated = size > rungs.length && rounds < 3 * FEWEST_ROUNDS;
    steps *= saturated && steps >= 8 * FIRST_STEPS ? 1 : 2;
    rungs = moved;
    rounds++;
  }

  private int rungsFor(double barrier) {
    int together = tempering.rungsTogether();

    int groups = (int) Math.max(1, Math.ceil((2 * barrier + 1.5) / together));
    int most =
        (int)
            Math.max(
                2,
                Math.min(
                    MOST_RUNGS,
                    Math.max(1, Math.floor(MOST_SITES / dimension / together)) * together));
    return Math.min(most, groups * together);
  }

  /** The counts of the lowest state on any rung so far. */
  public int[] lowest() {
    return best.counts();
  }

  /** The round trips that all the chains made in the last round, for each step. */
  public double tripRate() {
    return tripRate;
  }

  public double[] rungs() {
    return rungs;
  }

  /** Each chain's state on each rung. */
  public List<int[][]> snapshots() {
    return Arrays.stream(ladders).map(Ladder::snapshots).toList();
  }
}
