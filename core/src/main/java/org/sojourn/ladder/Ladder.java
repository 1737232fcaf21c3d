package org.sojourn.ladder;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * Non-reversible parallel tempering (Syed, Bouchard-Côté, Deligiannidis and Doucet, 2022). After
 * each sweep, neighbouring rungs try to trade replicas: even pairs, then odd pairs, in strict turn,
 * so that a replica keeps its direction until a swap fails. The path that it records is the top
 * rung's.
 *
 * <p>A scan's points are uniform given the counts on every rung, so they do not enter a swap.
 */
public final class Ladder implements Sampler {
  private static final int UNSEEN = 0;
  private static final int RISING = 1;
  private static final int FALLING = 2;

  private final Tempering tempering;
  private final Replicas replicas;
  private final Randomness random;
  private final int[] counts;
  private final int[] top;
  private final Best best;
  private final double[] powers;
  private final double[] logActivities;
  private final int[] replicaOn;
  private final int[] directions;
  private Logbook logbook;
  private int parity;

  /**
   * Starts with a snapshot on each rung.
   *
   * @param counts where the top rung's state is kept
   */
  public Ladder(
      Tempering tempering, double[] rungs, int[][] snapshots, int[] counts, Randomness random) {
    this.tempering = tempering;
    this.counts = counts;
    this.random = random;
    replicas = tempering.start(snapshots, random);
    top = counts.clone();
    best = new Best(counts.length);
    powers = new double[rungs.length];
    logActivities = new double[rungs.length];
    replicaOn = IntStream.range(0, rungs.length).toArray();
    directions = new int[rungs.length];
    logbook = new Logbook(rungs.length);
    setRungs(rungs);
    replicas.read(rungs.length - 1, counts);
  }

  /** Moves the rungs, whose number stays. */
  void setRungs(double[] rungs) {
    Arrays.setAll(powers, k -> tempering.power(rungs[k]));
    Arrays.setAll(logActivities, k -> tempering.logActivity(rungs[k]));
    IntStream.range(0, rungs.length).forEach(this::place);
  }

  private void place(int rung) {
    replicas.place(replicaOn[rung], powers[rung], logActivities[rung]);
  }

  @Override
  public void advance(long steps, Trajectory trajectory) {
    for (long step = 0; step < steps; step++) {
      replicas.sweep();
      observe();
      for (int low = parity; low + 1 < replicaOn.length; low += 2) {
        trySwap(low);
      }
      parity ^= 1;
      followTrips();
      record(trajectory);
    }
  }

  private void observe() {
    for (int rung = 0; rung < replicaOn.length; rung++) {
      int replica = replicaOn[rung];
      double energy = replicas.energy(replica);
      logbook.addEnergy(rung, energy);
      if (energy < best.energy() && replicas.isFeasible(replica) && best.accepts(energy)) {
        replicas.read(replica, best.counts());
      }
    }
  }

  private void trySwap(int low) {
    int rising = replicaOn[low];
    int falling = replicaOn[low + 1];
    if (random.uniform()
        < logbook.addSwap(low, gainOnRising(low, rising), gainOnRising(low, falling))) {
      replicaOn[low] = falling;
      replicaOn[low + 1] = rising;
      place(low);
      place(low + 1);
    }
  }

  /** A replica's log weight on the rung above, less that on this one. */
  private double gainOnRising(int low, int replica) {
    long tally = replicas.tally(replica);
    return (powers[low + 1] - powers[low]) * replicas.tempered(replica)
        + (tally == 0 ? 0 : (double) tally * (logActivities[low + 1] - logActivities[low]));
  }

  private void followTrips() {
    int highest = replicaOn[replicaOn.length - 1];
    directions[highest] = directions[highest] == UNSEEN ? UNSEEN : FALLING;
    logbook.endStep(replicaOn, directions[replicaOn[0]] == FALLING);
    directions[replicaOn[0]] = RISING;
  }

  private void record(Trajectory trajectory) {
    int replica = replicaOn[replicaOn.length - 1];
    replicas.read(replica, top);
    // The replica itself stays as it is, so the choice costs no column pass.
    double energy = replicas.energy(replica) - tempering.mirror().choose(top, random);
    if (best.accepts(energy)) {
      System.arraycopy(top, 0, best.counts(), 0, top.length);
    }
    logbook.addTop(energy);
    trajectory.recordChanges(counts, top);
    System.arraycopy(top, 0, counts, 0, top.length);
    trajectory.record(1, energy, 0, 0);
  }

  @Override
  public double @Nullable [] conditionals() {
    return replicas.conditionals();
  }

  /** Forgets what the swaps so far have shown. */
  public void openLogbook() {
    logbook = new Logbook(replicaOn.length);
  }

  public Logbook logbook() {
    return logbook;
  }

  /** Whether some replica has never been down to the reference. */
  public boolean hasStrandedReplica() {
    return Arrays.stream(directions).anyMatch(direction -> direction == UNSEEN);
  }

  /** The best state on any rung. */
  public Best best() {
    return best;
  }

  /** The state on each rung. */
  int[][] snapshots() {
    return Arrays.stream(replicaOn).mapToObj(replicas::snapshot).toArray(int[][]::new);
  }

  @Override
  public void refresh() {
    replicas.refresh();
  }

  @Override
  public void transfer(Archive archive) {
    replicas.transfer(archive);
    archive.values(replicaOn);
    archive.values(directions);
    parity = archive.value(parity);
    logbook.transfer(archive);
    IntStream.range(0, replicaOn.length).forEach(this::place);
  }
}
