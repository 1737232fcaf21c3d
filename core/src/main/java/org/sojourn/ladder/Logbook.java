package org.sojourn.ladder;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.arrays.BlockMerge;

/**
 * What one ladder has shown: its rungs' energies, its swaps and its round trips.
 *
 * <p>With Δ a state's log weight on the upper rung of a pair less that on the lower, the ratio of
 * their Z is the mean of e^(Δ/2) below over the mean of e^(−Δ/2) above: the geometric bridge of
 * Meng and Wong (1996). Both means have finite variance. They are kept in batches, for their error.
 */
public final class Logbook {
  private static final int BATCHES = 128;
  private static final int FOLLOWED = 3;
  private static final int PATH_POINTS = 1500;

  /** A sum is rescaled once its largest term is this far, in nats, from 1. */
  private static final double LARGEST_EXPONENT = 200;

  private final double[] energyOrigins;
  private final double[] energySums;
  private final double[] energySquares;
  private final double[] acceptances;
  private final double[] tries;

  /** The first Δ of each pair, which keeps its sums in range. */
  private final double[] offsets;

  /** By batch: for each pair, its sum below and then its sum above. */
  private final double[][] bridges;

  /** For each of those sums: the log of its unit, and that of its largest term. */
  private final double[] scales;

  private final double[] largest;
  private final double[][] paths;
  private long steps;
  private long batchSteps = 2;
  private int batch;
  private long roundTrips;
  private double lowestOnTop = Double.POSITIVE_INFINITY;

  Logbook(int rungs) {
    energyOrigins = new double[rungs];
    energySums = new double[rungs];
    energySquares = new double[rungs];
    acceptances = new double[rungs - 1];
    tries = new double[rungs - 1];
    offsets = new double[rungs - 1];
    bridges = new double[BATCHES][2 * (rungs - 1)];
    scales = new double[2 * (rungs - 1)];
    largest = DoubleStream.generate(() -> Double.NEGATIVE_INFINITY).limit(scales.length).toArray();
    paths = new double[Math.min(FOLLOWED, rungs)][PATH_POINTS];
  }

  void addEnergy(int rung, double energy) {
    if (steps == 0) {
      energyOrigins[rung] = energy;
    }
    double shifted = energy - energyOrigins[rung];
    energySums[rung] += shifted;
    energySquares[rung] += shifted * shifted;
  }

  /** Takes the energy of a state on the path that the run measures. */
  void addTop(double energy) {
    lowestOnTop = energy < lowestOnTop ? energy : lowestOnTop;
  }

  /** The lowest energy on that path, or −∞ if it is not known. */
  public double lowestOnTop() {
    return lowestOnTop;
  }

  /** Takes the Δ of a pair's two states, and returns the probability of their swap. */
  double addSwap(int pair, double below, double above) {
    if (tries[pair]++ == 0) {
      offsets[pair] = Double.isFinite(below) ? below : Double.isFinite(above) ? above : 0;
    }
    double up = (below - offsets[pair]) / 2;
    double down = (offsets[pair] - above) / 2;
    double forward = addTerm(2 * pair, up);
    double backward = addTerm(2 * pair + 1, down);
    boolean inRange =
        scales[2 * pair] == 0
            && scales[2 * pair + 1] == 0
            && Math.abs(up) + Math.abs(down) < LARGEST_EXPONENT;
    double odds = inRange ? forward * backward : Math.exp((below - above) / 2);
    double accepted = Math.min(1, odds * odds);
    acceptances[pair] += accepted;
    return accepted;
  }

  /** Adds e^log to a sum, and returns it in that sum's unit. */
  private double addTerm(int sum, double log) {
    if (log > largest[sum]) {
      if (Math.abs(log - scales[sum]) > LARGEST_EXPONENT) {
        for (double[] sums : bridges) {
          sums[sum] = sums[sum] == 0 ? 0 : sums[sum] * Math.exp(scales[sum] - log);
        }
        scales[sum] = log;
      }
      largest[sum] = log;
    }
    double term = Math.exp(log - scales[sum]);
    bridges[batch][sum] += term;
    return term;
  }

  void endStep(int[] replicaOn, boolean tripEnded) {
    roundTrips += tripEnded ? 1 : 0;
    if (steps < (long) PATH_POINTS * pathSpacing() && steps % pathSpacing() == 0) {
      for (int rung = 0; rung < replicaOn.length; rung++) {
        if (replicaOn[rung] < paths.length) {
          paths[replicaOn[rung]][(int) (steps / pathSpacing())] = rung;
        }
      }
    }
    if (++steps == (batch + 1) * batchSteps && ++batch == BATCHES) {
      batch = BlockMerge.SUMS.halve(bridges);
      batchSteps *= 2;
    }
  }

  public int rungs() {
    return energySums.length;
  }

  public double meanEnergy(int rung) {
    return energyOrigins[rung] + energySums[rung] / steps;
  }

  public double energyVariance(int rung) {
    return Math.max(0, energySquares[rung] / steps - Math.pow(energySums[rung] / steps, 2));
  }

  /** NaN if the pair has not been tried. */
  public double swapRate(int pair) {
    return acceptances[pair] / tries[pair];
  }

  public long roundTrips() {
    return roundTrips;
  }

  /** The batches that are complete. Each tried every pair equally often. */
  public int batches() {
    return batch;
  }

  /** The log of a batch's sum of e^(Δ/2) below a pair, or of e^(−Δ/2) above it. */
  public double logBridge(int inBatch, int pair, boolean above) {
    int sum = 2 * pair + (above ? 1 : 0);
    return Math.log(bridges[inBatch][sum]) + scales[sum] + (above ? -0.5 : 0.5) * offsets[pair];
  }

  /** The steps between the points of {@link #paths}. */
  public int pathSpacing() {
    return 1 + rungs() / 12;
  }

  /** The rungs that a few replicas visited at first. */
  public List<double[]> paths() {
    return Arrays.stream(paths)
        .map(path -> Arrays.copyOf(path, (int) Math.min(PATH_POINTS, steps / pathSpacing())))
        .toList();
  }

  void transfer(Archive archive) {
    archive.values(
        new double[][] {energyOrigins, energySums, energySquares, acceptances, tries, offsets});
    archive.values(bridges);
    archive.values(paths);
    steps = archive.value(steps);
    batchSteps = archive.value(batchSteps);
    batch = archive.value(batch);
    roundTrips = archive.value(roundTrips);
    if (archive.isRestoring() && steps > 0) {
      // These stand where a checkpoint lacks the sections below.
      Arrays.fill(largest, 0);
      lowestOnTop = Double.NEGATIVE_INFINITY;
    }
    archive.section("bridge units", () -> archive.values(new double[][] {scales, largest}));
    archive.section("lowest on top", () -> lowestOnTop = archive.value(lowestOnTop));
  }
}
