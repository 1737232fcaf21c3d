package org.sojourn.anneal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.density.Spins;
import org.sojourn.density.Starts;
import org.sojourn.density.State;
import org.sojourn.density.Walks;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Replicas;
import org.sojourn.ladder.Tempering;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.lanes.LaneModel;
import org.sojourn.sampler.packed.PackedModel;
import org.sojourn.sampler.walkers.WalkerModel;

/**
 * A target made ready for annealing: how its replicas move, and how a state is weighed and
 * improved. It is immutable and shared.
 *
 * @param density the target's own, by which states are compared
 * @param replicas how many make up a population
 * @param graph null unless the model is binary and quadratic
 */
public record Landscape(
    Density density, Tempering tempering, int replicas, @Nullable SpinGraph graph) {
  /** Without walkers that sweep together, each replica costs a whole sweep. */
  private static final int LONE_REPLICAS = 4;

  /** For each spin. */
  private static final double LAYOUT_SECONDS = 2.5e-6;

  /** With no walkers, if laying them out and merging them would take half of the seconds. */
  public static Landscape of(Density density, Kernel kernel, double seconds) {
    Spins spins = Spins.of(density);
    if (spins == null) {
      SamplerKind kind =
          density.sites() != null || (density.walks() != null && density.walks().prefersGibbs())
              ? SamplerKind.GIBBS
              : SamplerKind.METROPOLIS;
      return new Landscape(
          density, Tempering.of(density, Dynamics.of(kind), kernel, null), LONE_REPLICAS, null);
    }
    SpinGraph graph = new SpinGraph(spins);
    int most = graph.neighbours.length > 32L * graph.size ? Bundle.WALKERS : PackedModel.WALKERS;
    if (LAYOUT_SECONDS * graph.size + mergeSeconds(graph, most) > seconds / 2 + 0.3) {
      return plain(density, graph);
    }
    Density scaled = graph.density();
    // Rounding only steers the search here, so a layout that would bias a sample still serves.
    WalkerModel lanes = LaneModel.of(scaled).model();
    WalkerModel packed = PackedModel.of(scaled).model();
    WalkerModel walkers =
        packed != null && (lanes == null || packed.sweepCost() < 2 * lanes.sweepCost())
            ? packed
            : lanes;
    return new Landscape(
        density,
        Tempering.of(scaled, Dynamics.of(SamplerKind.METROPOLIS), kernel, walkers),
        walkers == null ? LONE_REPLICAS : walkers.walkers(),
        graph);
  }

  /**
   * The same with a few replicas that move one by one. They start at once, where vector code must
   * first be compiled.
   */
  Landscape plain() {
    return graph == null ? this : plain(density, graph);
  }

  private static Landscape plain(Density density, SpinGraph graph) {
    return new Landscape(
        density,
        Tempering.of(graph.density(), Dynamics.of(SamplerKind.METROPOLIS), Kernels.scalar(), null),
        Math.max(1, Math.min(8, 2000 / graph.size)),
        graph);
  }

  /** Roughly the seconds that merging every replica with another takes. */
  double mergeSeconds() {
    return graph == null ? 0 : mergeSeconds(graph, replicas);
  }

  private static double mergeSeconds(SpinGraph graph, int replicas) {
    return 1e-9 * replicas * (35.0 * graph.size + 5.0 * graph.neighbours.length);
  }

  /** The power of the replicas' f that stands for this power of the target's. */
  public double powerOf(double own) {
    return graph == null ? own : own / graph.scale;
  }

  public double sweepCost() {
    return tempering.sweepCost() * replicas / tempering.rungsTogether();
  }

  int[] randomState(Randomness random) {
    // Finding another state that no zero forbids can take seconds, and hot replicas soon leave this
    // one.
    if (graph == null) {
      return density.isDownwardClosed() || density.walks() != null
          ? density.disperse(random, false)
          : density.firstState();
    }
    int[] state = new int[graph.size];
    long bits = 0;
    for (int i = 0; i < state.length; i++) {
      bits = i % Long.SIZE == 0 ? random.bits() : bits >>> 1;
      state[i] = (int) bits & 1;
    }
    return state;
  }

  Replicas start(int[][] states, Randomness random) {
    return tempering.start(
        Arrays.stream(states)
            .map(state -> tempering.snapshotNear(state, false))
            .toArray(int[][]::new),
        random);
  }

  /**
   * Every other replica may cross a factor graph's zeros at a price, which rises from 1 nat as the
   * share of the anneal that is done goes from 0 to 1.
   */
  void place(Replicas population, double power, double done) {
    for (int replica = 0; replica < replicas; replica++) {
      double price = replica % 2 == 0 ? Double.NEGATIVE_INFINITY : -1 - 30 * done * done;
      population.place(
          replica,
          power,
          density.sites() != null ? price : density.walks() != null ? Double.NEGATIVE_INFINITY : 0);
    }
  }

  /** Takes single steps downhill, and any leaps that the model has, in place. */
  void descend(int[] state, Deadline deadline) {
    if (graph != null) {
      graph.descend(state, deadline);
    } else {
      Starts.descended(density, state, deadline);
      if (Leaps.descend(density, state, deadline)) {
        Starts.descended(density, state, deadline);
      }
    }
  }

  /**
   * Of the single steps from a state that change the replicas' log f, the size that this share of
   * them lie below. If there are none, it is the largest term's.
   */
  double cheapRise(int[] state, double share) {
    DoubleArrayList sizes = new DoubleArrayList();
    showNeighbours(state, (there, rise) -> sizes.add(Math.abs(rise)));
    double[] steps = sizes.toDoubleArray();
    double rounding = 1e-10 * Math.max(density.largestTerm(), Arrays.stream(steps).max().orElse(0));
    double[] rises = Arrays.stream(steps).filter(step -> step > rounding).sorted().toArray();
    double flat = density.largestTerm() > 0 ? density.largestTerm() / powerOf(1) : 1;
    return rises.length == 0 ? flat : rises[(int) (share * rises.length)] / powerOf(1);
  }

  /**
   * Shows the reader the allowed states one step from this one, each with its rise in −log f. It
   * must not keep them.
   */
  void showNeighbours(int[] state, ObjDoubleConsumer<int[]> reader) {
    int[] counts = state.clone();
    Walks walks = density.walks();
    if (walks != null) {
      walks.start(Kernels.scalar(), counts, new Randomness(1, 0), false).showNeighbours(reader);
      return;
    }
    State here = density.newState(Kernels.scalar(), state.clone());
    for (int i = 0; i < counts.length; i++) {
      double rise = (2 * counts[i] - 1) * here.logRatio(i, 0);
      if (Double.isFinite(rise)) {
        counts[i] ^= 1;
        reader.accept(counts, rise);
        counts[i] ^= 1;
      }
    }
  }

  /** −log f, computed afresh in doubles. */
  public double energy(int[] state) {
    ToDoubleFunction<int[]> formula = density.formula();
    return formula != null
        ? -formula.applyAsDouble(state)
        : density.newState(Kernels.scalar(), state).energy();
  }

  /** In the same order as {@link #energy}, and quicker. */
  double rank(int[] state) {
    return graph == null ? energy(state) : graph.energy(state);
  }

  /** The place of the first state that has the lowest rank. */
  int lowestOf(int[][] states) {
    double[] ranks = Arrays.stream(states).mapToDouble(this::rank).toArray();
    return IntStream.range(0, ranks.length).reduce(0, (low, k) -> ranks[k] < ranks[low] ? k : low);
  }

  /** Takes whatever parts of the other state improve this one, where the model has such parts. */
  public void merge(int[] state, int[] other, Randomness random) {
    if (graph != null) {
      graph.merge(state, other, random);
    }
  }
}
