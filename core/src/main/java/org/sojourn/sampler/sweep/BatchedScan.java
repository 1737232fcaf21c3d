package org.sojourn.sampler.sweep;

import static java.util.Objects.requireNonNull;
import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.slots.ShortSlots.MOST;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.sojourn.archive.Archive;
import org.sojourn.density.State;
import org.sojourn.density.Tabled;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.points.PointQueue;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.random.Streams;
import org.sojourn.kernel.slots.ShortSlots;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;

/**
 * {@link CountScan} for dense models whose counts seldom pass three. Its events are branches that
 * no processor can predict, so here two vector passes stand in for them, and a visit only compares
 * its scale with three thresholds. Both ways make the same Markov step, so either may take any
 * sweep.
 */
public final class BatchedScan extends CountScan {
  private static final int SWEEPS_BETWEEN_CHOICES = 64;

  private final Tabled tabled;
  private final Kernel kernel;
  private final ShortSlots slots;
  private final Streams streams;

  /** ρ(3), which bounds ρ at every count that the passes leave out. */
  private final double[] ceilings;

  /** The points of the visit that is being made event by event. */
  private final PointQueue visiting = new PointQueue();

  /** The last points from such visits, which wait until the passes have run. */
  private final PointQueue waiting = new PointQueue();

  private final double[] clocks = new double[2];

  /**
   * A call with four targets is never inlined, so each stage is compiled alone. Together they can
   * use up the compiler's budget, and the last pass then allocates its vectors.
   */
  private final List<Consumer<Trajectory>> stages;

  /** Whether the slots hold each component's last three points, and the queue only the others. */
  private boolean batching;

  private int sweepsToChoice;

  BatchedScan(State state, Tabled tabled, Kernel kernel, Randomness random) {
    super(state, random);
    this.tabled = tabled;
    this.kernel = kernel;
    slots = new ShortSlots(tabled.shapes());
    streams = new Streams(counts.length, random);
    ceilings = Arrays.stream(tabled.shapes()).mapToDouble(shape -> shape[MOST]).toArray();
    stages =
        List.of(
            path -> drawHazards(),
            path -> kernel.thresholds(slots),
            this::visitAll,
            path -> kernel.positions(slots));
  }

  /** The scan of a {@link Tabled} state: batched where its shapes allow. */
  public static Sampler orByEvents(State state, Kernel kernel, Randomness random) {
    Tabled tabled = requireNonNull(state.tabled());
    return Arrays.stream(tabled.shapes()).allMatch(ShortSlots::suits)
        ? new BatchedScan(state, tabled, kernel, random)
        : new CountScan(state, random);
  }

  @Override
  void sweep(Trajectory trajectory) {
    if (sweepsToChoice-- == 0) {
      sweepsToChoice = SWEEPS_BETWEEN_CHOICES - 1;
      setBatching(batchingPays());
    }
    if (!batching) {
      super.sweep(trajectory);
      return;
    }
    for (int k = 0; k < stages.size(); k++) {
      stages.get(k).accept(trajectory);
    }
    for (int k = 0; !waiting.isEmpty(); k = (k + 1) % MOST) {
      double position = waiting.firstTime();
      slots.positions[k][FIRST + waiting.remove()] = position;
    }
  }

  private void drawHazards() {
    for (double[] hazards : slots.hazards) {
      kernel.exponentials(streams, hazards);
    }
  }

  private void visitAll(Trajectory trajectory) {
    double[] one = slots.thresholds[0];
    double[] two = slots.thresholds[1];
    double[] three = slots.thresholds[2];
    double[] scales = slots.scales;
    double[] current = tabled.scales();
    // The compiler would load these fields again after every change.
    double[] ceilings = this.ceilings;
    int[] counts = this.counts;
    // The hazard for arrivals at a count of three or more. A visit that cannot use it up has none.
    double rare = random.exponential();
    for (int i = 0; i < counts.length; i++) {
      double scale = current[FIRST + i];
      scales[FIRST + i] = scale;
      int count =
          Branchless.below(one[FIRST + i], scale)
              + Branchless.below(two[FIRST + i], scale)
              + Branchless.below(three[FIRST + i], scale);
      double most = scale * ceilings[i];
      if (rare < most || counts[i] > MOST) {
        count = visitByEvents(i, rare);
        rare = random.exponential();
      } else {
        rare -= most;
      }
      if (count != counts[i]) {
        change(i, count - counts[i], trajectory);
      }
    }
  }

  /** Returns the new count. Arrivals at counts below three, and the rest, have a clock each. */
  private int visitByEvents(int component, double rare) {
    moveAll(component, visiting);
    clocks[0] = random.exponential();
    clocks[1] = rare;
    int count = counts[component];
    double now = 0;
    int leaving = count;
    while (leaving >= 0) {
      int clock = count < MOST ? 0 : 1;
      double rate = state.ratio(component, count);
      double next = leaving > 0 ? visiting.firstTime() : 1;
      if (clocks[clock] < rate * (next - now)) {
        now += clocks[clock] / rate;
        clocks[clock] = random.exponential();
        visiting.add(now, component);
        count++;
      } else if (leaving-- > 0) {
        clocks[clock] -= rate * (next - now);
        now = next;
        visiting.remove();
        count--;
      }
    }
    for (int k = MOST; k < count; k++) {
      positions.add(take(visiting), component);
    }
    for (int k = 0; k < MOST; k++) {
      waiting.add(k < MOST - count ? 0 : take(visiting), component);
    }
    return count;
  }

  /** A point saves two events, and a crowded component has them as well as the passes. */
  private boolean batchingPays() {
    int points = 0;
    for (int count : counts) {
      points += count <= MOST ? count : -1;
    }
    return points >= 0.75 * counts.length;
  }

  private void setBatching(boolean wanted) {
    for (int i = 0; i < counts.length && wanted != batching; i++) {
      if (batching) {
        moveAll(i, positions);
        continue;
      }
      for (int k = MOST; k < counts[i]; k++) {
        positions.add(take(positions), i);
      }
      for (int k = 0; k < MOST; k++) {
        slots.positions[k][FIRST + i] = k < MOST - counts[i] ? 0 : take(positions);
      }
    }
    batching = wanted;
  }

  /** Moves a component's points, from the head of the queue and from its slot, in their order. */
  private void moveAll(int component, PointQueue to) {
    for (int k = MOST - counts[component]; k < MOST; k++) {
      to.add(k < 0 ? take(positions) : slots.positions[k][FIRST + component], component);
    }
  }

  private static double take(PointQueue queue) {
    double position = queue.firstTime();
    queue.remove();
    return position;
  }

  @Override
  public void forEachPoint(PointReader reader) {
    boolean before = batching;
    setBatching(false);
    super.forEachPoint(reader);
    setBatching(before);
  }

  @Override
  public void transfer(Archive archive) {
    super.transfer(archive);
    archive.values(slots.positions);
    streams.transfer(archive);
    batching = archive.value(batching ? 1 : 0) == 1;
    sweepsToChoice = archive.value(sweepsToChoice);
  }
}
