package org.sojourn.sampler.cluster;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Groups;
import org.sojourn.density.Layout;
import org.sojourn.density.Pairwise;
import org.sojourn.density.Spins;
import org.sojourn.kernel.random.Randomness;

/**
 * A target as bonds between variables that have the same states: log f = constant + Σ K·[the ends
 * are equal] + each variable's own term. A binary quadratic model is the case of two states. It is
 * immutable and shared.
 */
public final class ClusterModel {
  private static final String NEEDS =
      "the cluster sampler needs a binary quadratic model, or a factor graph whose pair tables are"
          + " Potts";

  public final int size;
  final int states;

  /** Bond k joins the variables at places 2k and 2k + 1. */
  final int[] ends;

  final double[] strengths;

  /** By variable and then state, or empty if all are zero. A state that is ruled out has −∞. */
  final double[] own;

  final double constant;

  /** How components stand for states, or null if each variable is its own binary component. */
  final @Nullable Layout layout;

  private double meanCluster = Double.NaN;
  private SingleClusters.@Nullable Shared singles;

  private ClusterModel(
      int size,
      int states,
      IntArrayList ends,
      DoubleArrayList strengths,
      double[] own,
      double constant,
      @Nullable Layout layout) {
    this.size = size;
    this.states = states;
    this.ends = ends.toIntArray();
    this.strengths = strengths.toDoubleArray();
    this.own = Arrays.stream(own).allMatch(term -> term == 0) ? new double[0] : own;
    this.constant = constant;
    this.layout = layout;
  }

  /** Null if the target has no such form. */
  public static @Nullable ClusterModel of(Density density) {
    Spins spins = Spins.of(density);
    Layout sites = density.sites();
    return spins != null
        ? ofSpins(spins)
        : sites == null ? null : ofPotts(sites, requireNonNull(density.tables()));
  }

  public static ClusterModel require(@Nullable ClusterModel model) {
    if (model == null) {
      throw new InputException(NEEDS);
    }
    return model;
  }

  /**
   * The mean size of the cluster around a variable, or 0 if the model is frustrated. It comes from
   * one trial with a fixed seed, since moves that followed a chain's own clusters would bias it.
   */
  public synchronized double meanCluster() {
    if (Double.isNaN(meanCluster)) {
      meanCluster = Clusters.trialSize(this, new Randomness(1, 0));
    }
    return meanCluster;
  }

  synchronized SingleClusters.Shared singles() {
    singles = singles == null ? SingleClusters.Shared.of(this) : singles;
    return singles;
  }

  /** J·s·s′ is J·(2·[s = s′] − 1). */
  private static ClusterModel ofSpins(Spins spins) {
    Pairwise pairs = spins.pairs();
    IntArrayList ends = new IntArrayList();
    DoubleArrayList strengths = new DoubleArrayList();
    double[] own = new double[2 * pairs.dimension()];
    double constant = pairs.logFAtZero();
    for (int i = 0; i < pairs.dimension(); i++) {
      own[2 * i + 1] = 2 * spins.fields()[i];
      for (int k = 0; k < pairs.degree(i); k++) {
        if (pairs.neighbour(i, k) > i && spins.coupling(i, k) != 0) {
          ends.add(i);
          ends.add(pairs.neighbour(i, k));
          strengths.add(2 * spins.coupling(i, k));
          constant -= strengths.topDouble();
        }
      }
    }
    return new ClusterModel(pairs.dimension(), 2, ends, strengths, own, constant, null);
  }

  private static @Nullable ClusterModel ofPotts(Layout sites, List<Factor> tables) {
    int size = sites.size();
    int states = sites.states()[0];
    if (Arrays.stream(sites.states()).anyMatch(count -> count != states)) {
      return null;
    }
    IntArrayList ends = new IntArrayList();
    DoubleArrayList strengths = new DoubleArrayList();
    double[] own =
        DoubleStream.generate(() -> Double.NEGATIVE_INFINITY).limit((long) size * states).toArray();
    for (int v = 0; v < size; v++) {
      own[v * states + sites.base()[v]] = 0;
      for (int c = sites.starts()[v]; c < sites.starts()[v + 1]; c++) {
        own[v * states + sites.base()[v] + sites.step()[c]] = 0;
      }
    }
    double constant = 0;
    for (Factor factor : tables) {
      double[] logs = factor.logs();
      if (factor.scope().length == 0) {
        constant += logs[0];
      } else if (factor.scope().length == 1) {
        for (int state = 0; state < states; state++) {
          own[factor.scope()[0] * states + state] += logs[state];
        }
      } else if (factor.scope().length == 2 && isPotts(logs, states)) {
        ends.addElements(ends.size(), factor.scope());
        strengths.add(logs[0] - logs[1]);
        constant += logs[1];
      } else {
        return null;
      }
    }
    return new ClusterModel(size, states, ends, strengths, own, constant, sites);
  }

  private static boolean isPotts(double[] logs, int states) {
    double size = Math.min(1, Math.max(Math.abs(logs[0]), Math.abs(logs[Math.min(1, states - 1)])));
    return states > 1
        && IntStream.range(0, logs.length)
            .allMatch(
                entry ->
                    Math.abs(logs[entry] - logs[entry % (states + 1) == 0 ? 0 : 1])
                        <= Spins.ROUNDING * size);
  }

  /** Roughly the nanoseconds that a sweep takes. */
  public double sweepCost() {
    return size * (12.0 + (own.length == 0 ? 0 : 4.0 * states)) + 7.0 * strengths.length;
  }

  /** The log of the number of states that are not ruled out. */
  public double logStates() {
    return own.length == 0
        ? size * Math.log(states)
        : IntStream.range(0, size)
            .mapToDouble(
                v ->
                    Math.log(
                        (double)
                            Arrays.stream(own, v * states, (v + 1) * states)
                                .filter(Double::isFinite)
                                .count()))
            .sum();
  }

  /**
   * Whether it has two states and no fields. Without frustration, cluster moves then mix at any
   * temperature.
   */
  public boolean isSymmetricIsing() {
    return states == 2 && own.length == 0;
  }

  /** The spread of the variables' own terms, as a share of the bonds' strength. */
  public double fieldShare() {
    double fields =
        own.length == 0
            ? 0
            : IntStream.range(0, size)
                .mapToObj(
                    v ->
                        Arrays.stream(own, v * states, (v + 1) * states)
                            .filter(Double::isFinite)
                            .summaryStatistics())
                .mapToDouble(terms -> terms.getMax() - terms.getMin())
                .sum();
    return fields / Arrays.stream(strengths).map(Math::abs).sum();
  }

  /**
   * Values that satisfy every bond, or null if the model is frustrated. With two states this is a
   * two-colouring of the signs.
   */
  public int @Nullable [] orderedValues() {
    int[] values = new int[size];
    if (states > 2) {
      return Arrays.stream(strengths).allMatch(strength -> strength >= 0) ? values : null;
    }
    Groups around = Groups.of(size, IntArrayList.wrap(ends));
    boolean[] seen = new boolean[size];
    IntArrayList waiting = new IntArrayList();
    for (int first = 0; first < size; first++) {
      if (!seen[first]) {
        seen[first] = true;
        waiting.add(first);
      }
      while (!waiting.isEmpty()) {
        int v = waiting.popInt();
        for (int k = around.start(v); k < around.end(v); k++) {
          int other = ends[around.item(k) ^ 1];
          int wanted = values[v] ^ (strengths[around.item(k) / 2] < 0 ? 1 : 0);
          if (!seen[other]) {
            seen[other] = true;
            values[other] = wanted;
            waiting.add(other);
          } else if (values[other] != wanted) {
            return null;
          }
        }
      }
    }
    return values;
  }

  /** The variables' values at these counts. */
  public int[] valuesOf(int[] counts) {
    int[] values = Arrays.copyOf(counts, size);
    if (layout != null) {
      layout.read(counts, values);
    }
    return values;
  }
}
