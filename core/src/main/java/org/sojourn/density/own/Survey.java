package org.sojourn.density.own;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.Deadline;
import org.sojourn.density.Hill;
import org.sojourn.density.Walk;
import org.sojourn.density.Walks;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;
import org.sojourn.own.moves.Equalities;
import org.sojourn.own.moves.Moves;

/**
 * What short walks show of a user's model before a run: an allowed state, moves that suit it, its
 * modes and its scales. It has a seed of its own and counts its work, so it is the same every time.
 */
final class Survey implements Walks {
  /** Rough nanoseconds for one walk to settle, and for the search along single components. */
  private static final double SETTLING_WORK = 1.5e7;

  private static final double SCANNING_WORK = 4e7;
  private static final int FIRST_STRETCH = 64;
  private static final int MEASURED_SWEEPS = 200;
  private static final int BASES = 16;
  private static final int MOST_FAR_PEAKS = 6;
  private static final int MOST_SCATTERED = 24;

  /** A scan tries every count up to this, and then counts that grow by a twentieth. */
  private static final int CLOSE_COUNTS = 40;

  /**
   * A visit of the scan sampler costs as much as its points, so it wins only with about this many.
   */
  private static final double FEW_POINTS = 6;

  /** A scan of a count with no bound goes at least this far. */
  private static final int FAR_COUNT = 5000;

  /**
   * A state that lies this many nats below the likeliest, beside chance, is in no mode that
   * matters.
   */
  private static final double NEGLIGIBLE = 30;

  private static final double NARROWEST = 0.05;
  private static final double WIDER = 1.3;

  /**
   * Where a walk ended, and each count's mean and mean distance from that, over its last sweeps. It
   * is calm if it had stopped gaining.
   */
  private record Settled(
      int[] counts, double logP, double[] means, double[] spreads, boolean calm) {}

  private final LogP logP;
  private final Box box;
  private final Randomness random = new Randomness(0x5EED, 0);
  private final List<Settled> settled = new ArrayList<>();
  private final List<int[]> landmarks;
  private boolean metZero;

  /** Whether some count has a second peak, or may be large. */
  private boolean spreadsFar;

  final Terrain terrain;
  final Connection connection;

  /** The notable landmark that lies furthest from the first walk's end. */
  final int[] farthest;

  /** The search for an allowed state begins at the wanted counts. */
  Survey(LogP logP, Equalities equalities, List<Move> own, int[] wanted) {
    this.logP = logP;
    box = equalities.box;
    Moves moves = new Moves(equalities, own);
    boolean growing = moves.addBases(wanted, random);
    Terrain rough = new Terrain(equalities, moves.sets(), Pull.around(box, wanted, c -> 4), wanted);
    StartSearch search = new StartSearch(logP, rough, random);
    int[] first = search.first();
    int[] counts = first.clone();
    for (int basis = 1; growing && basis < BASES; basis++) {
      settle(
          new Terrain(equalities, moves.sets(), rough.pull(), first),
          counts,
          SETTLING_WORK / 4,
          false);
      growing = moves.addBases(counts, random);
    }
    rough = new Terrain(equalities, moves.sets(), rough.pull(), first);
    Settled end = settle(rough, counts, 4 * SETTLING_WORK, false);
    if (metZero) {
      moves.addExchanges();
      rough = new Terrain(equalities, moves.sets(), rough.pull(), first);
      end = settle(rough, counts, 2 * SETTLING_WORK, false);
    }
    settled.add(end);
    explore(rough, search);
    List<Settled> notable = notable();
    int[] centre =
        Arrays.stream(notable.get(0).means).mapToInt(mean -> (int) Math.round(mean)).toArray();
    terrain = rough.pulledBy(Pull.around(box, centre, c -> scaleOf(c, centre[c], notable)));
    farthest =
        Collections.max(
                notable,
                Comparator.comparingDouble(
                    walk -> -Pull.towards(box, centre).logWeight(walk.counts)))
            .counts;
    List<int[]> ends = settled.stream().map(Settled::counts).toList();
    connection =
        new Connection(
            logP, terrain, ends, moves.areProvedToConnect(), metZero || search.metZero, random);
    // The verdict may not have time for them all, so the furthest come first.
    landmarks =
        Stream.concat(
                connection.apart().stream(),
                ends.stream()
                    .sorted(Comparator.comparingDouble(Pull.towards(box, centre)::logWeight)))
            .toList();
  }

  /** A mean distance from the centre that is a little wider than the widest walk's. */
  private static double scaleOf(int component, int centre, List<Settled> walks) {
    double distance = 0;
    for (Settled walk : walks) {
      distance =
          Math.max(
              distance,
              Math.max(walk.spreads[component], Math.abs(walk.means[component] - centre)));
    }
    return NARROWEST + WIDER * distance;
  }

  /** Settles from corners, from other peaks along single components, and from random states. */
  private void explore(Terrain rough, StartSearch search) {
    List<int[]> starts =
        new ArrayList<>(StartSearch.guesses(box).subList(0, box.isBinary() ? 2 : 3));
    if (IntStream.range(0, box.size()).anyMatch(c -> box.ranges[c] > 1000)) {
      starts.add(Arrays.stream(box.ranges).map(range -> Math.min(range, 500)).toArray());
    }
    starts.addAll(farPeaks(rough, settled.get(0).counts));
    int chosen = starts.size();
    double sweeps = SETTLING_WORK / (1 + rough.steps() * (20 + logP.cost()));
    Stream.generate(this::scattered)
        .limit((long) Math.min(MOST_SCATTERED, sweeps / 2))
        .forEach(starts::add);
    for (int k = 0; k < starts.size(); k++) {
      int[] start = starts.get(k);
      double work = k < chosen ? SETTLING_WORK : SETTLING_WORK / 4;
      int[] allowed =
          search.repair(start, Pull.around(box, start.clone(), c -> 4), search.sweepsFor(work / 2));
      if (allowed != null) {
        settled.add(settle(rough, allowed, work, true));
      }
    }
  }

  /** Counts of every size, up to well past those that the first walk found. */
  private int[] scattered() {
    double top =
        Math.pow(random.uniform(), 0.5)
            * Math.log(100 + 10.0 * Arrays.stream(settled.get(0).counts).max().orElse(0));
    return IntStream.range(0, box.size())
        .map(
            c ->
                box.isBounded(c) && box.ranges[c] < Math.exp(top)
                    ? random.below(box.ranges[c] + 1)
                    : (int) Math.min(box.ranges[c] / 2.0, Math.expm1(top * random.uniform())))
        .toArray();
  }

  /**
   * Walks in place, in stretches that double, until one brings no gain. The function may fail where
   * no chain would go, so a walk from afar forgives that.
   */
  private Settled settle(Terrain rough, int[] counts, double work, boolean forgives) {
    Walker walker = new Walker(rough, logP.evaluator(Kernels.scalar()), counts, random, false);
    walker.position.forgives = forgives;
    walker.refresh();
    double sweeps = Math.max(2, work / (1 + rough.steps() * (20 + logP.cost())));
    int measured = (int) Math.max(1, Math.min(MEASURED_SWEEPS, sweeps / 4));
    double before = Double.POSITIVE_INFINITY;
    for (int stretch = (int) Math.min(FIRST_STRETCH, sweeps / 2);
        sweeps >= stretch && walker.energy() < before;
        stretch *= 2) {
      before = stretch <= FIRST_STRETCH ? Double.MAX_VALUE : walker.energy();
      for (int sweep = 0; sweep < stretch; sweep++, sweeps--) {
        Deadline.none().check();
        walker.sweep();
      }
    }
    boolean calm = walker.energy() >= before;
    double[] means = new double[counts.length];
    double[] spreads = new double[counts.length];
    for (int sweep = 1; sweep <= measured; sweep++) {
      walker.sweep();
      for (int c = 0; c < counts.length; c++) {
        means[c] += (counts[c] - means[c]) / sweep;
        spreads[c] += (Math.abs(counts[c] - means[c]) - spreads[c]) / sweep;
      }
    }
    metZero |= walker.position.metZero;
    return new Settled(counts.clone(), -walker.energy(), means, spreads, calm);
  }

  /**
   * The likeliest states that differ from this one in one component, and that a valley parts from
   * it.
   */
  private List<int[]> farPeaks(Terrain rough, int[] counts) {
    Position position =
        new Position(rough.equalities(), logP.evaluator(Kernels.scalar()), rough.pull(), counts);
    position.forgives = true;
    position.refresh();
    record Peak(int component, int count, double gain) {}
    List<Peak> peaks = new ArrayList<>();
    Move move = new Move(1);
    double work = SCANNING_WORK;
    for (int c : random.permutation(counts.length)) {
      if (work > 0 && box.ranges[c] > 1 && !rough.equalities().ties(c)) {
        int[] grid = grid(c, counts[c]);
        double[] gains =
            Arrays.stream(grid)
                .mapToDouble(
                    count ->
                        count == counts[c] ? 0 : position.weigh(move.only(c, 1), count - counts[c]))
                .toArray();
        work -= grid.length * (100 + logP.cost());
        spreadsFar |=
            IntStream.range(0, grid.length)
                .anyMatch(k -> grid[k] > CLOSE_COUNTS && gains[k] > -NEGLIGIBLE / 2);
        Hill own = Hill.around(gains, Arrays.binarySearch(grid, counts[c]));
        IntStream.range(0, grid.length)
            .filter(k -> (k < own.first() || k > own.last()) && gains[k] > Double.NEGATIVE_INFINITY)
            .boxed()
            .max(Comparator.comparingDouble(k -> gains[k]))
            .ifPresent(k -> peaks.add(new Peak(c, grid[k], gains[k])));
      }
    }
    metZero |= position.metZero;
    spreadsFar |= !peaks.isEmpty();
    return peaks.stream()
        .sorted(Comparator.comparingDouble(peak -> -peak.gain))
        .limit(MOST_FAR_PEAKS)
        .map(
            peak -> {
              int[] state = counts.clone();
              state[peak.component] = peak.count;
              return state;
            })
        .toList();
  }

  private int[] grid(int component, int own) {
    int top =
        box.isBounded(component)
            ? box.ranges[component]
            : (int) Math.min(Box.LIMIT / 4, Math.max(FAR_COUNT, 8L * own));
    return IntStream.concat(
            IntStream.of(own, top),
            IntStream.iterate(
                0, count -> count < top, count -> count + (count < CLOSE_COUNTS ? 1 : count / 20)))
        .sorted()
        .distinct()
        .toArray();
  }

  /** The walks that ended in modes that may matter, in their order. */
  private List<Settled> notable() {
    double highest = settled.stream().mapToDouble(Settled::logP).max().orElseThrow();
    return settled.stream()
        .filter(
            walk ->
                walk.logP
                    >= (walk.calm
                        ? highest - NEGLIGIBLE - 4 * Math.sqrt(box.size())
                        : highest - Math.sqrt(box.size())))
        .toList();
  }

  @Override
  public Walk start(Kernel kernel, int[] counts, Randomness stream, boolean gibbs) {
    Walker walker = new Walker(terrain, logP.evaluator(kernel), counts, stream, gibbs);
    walker.refresh();
    return walker;
  }

  @Override
  public boolean prefersGibbs() {
    return Arrays.stream(box.ranges).allMatch(range -> range < Walker.SHORT_LINE / 2);
  }

  @Override
  public boolean suitsPoints() {
    return !spreadsFar
        && !prefersGibbs()
        && !mayForbid()
        && terrain.sets().isEmpty()
        && Arrays.stream(farthest).allMatch(count -> count <= CLOSE_COUNTS)
        && Arrays.stream(terrain.pull().centre()).allMatch(count -> count <= CLOSE_COUNTS)
        && Arrays.stream(terrain.pull().centre()).average().orElse(0) <= FEW_POINTS;
  }

  @Override
  public boolean mayForbid() {
    return !logP.isFinite() || !terrain.equalities().isEmpty();
  }

  @Override
  public double logZOfReference() {
    return terrain.pull().logZ();
  }

  @Override
  public List<int[]> landmarks() {
    return landmarks;
  }
}
