package org.sojourn.exact;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;

/**
 * Bucket elimination (Dechter, 1999). A pass of maxima finds the best state, a pass of sums finds
 * Z, and a pass back finds the marginals. The variables can then be drawn in the reverse order,
 * each from its bucket, so neither strong couplings nor zeros can trap the draws. Threads may share
 * it.
 *
 * <p>Where memory is short, all that is done for each value of a few variables. The messages are
 * then gone by the end, so draws come from a pool that was filled on the way.
 */
public final class Elimination {
  private static final int LARGEST_POOL = 20_000;
  private static final int POOL_VALUES = 4_000_000;

  private final Problem problem;
  private final EliminationOrder order;
  private final int[] parents;
  private final int[] placeOf;
  private final List<Factor> constants = new ArrayList<>();
  private Bucket[] buckets = new Bucket[0];
  private int[][] pool = new int[0][];
  private @Nullable Solution solution;

  private Elimination(Problem problem, EliminationOrder order) {
    this.problem = problem;
    this.order = order;
    parents = order.parents();
    placeOf = order.places();
  }

  /** A plan within the budget, or null if none was found. Nothing is summed yet. */
  public static @Nullable Elimination plan(Density density, Budget budget) {
    Problem problem = Problem.of(density);
    EliminationOrder order = problem == null ? null : OrderSearch.best(problem, budget);
    return problem == null || order == null ? null : new Elimination(problem, order);
  }

  /** How many variables it holds at each of their values. */
  public int conditioned() {
    return order.cutset().length;
  }

  /** The independent draws that all later ones are taken from, or 0 if each is fresh. */
  public int poolSize() {
    return conditioned() == 0
        ? 0
        : Math.min(LARGEST_POOL, 100 + POOL_VALUES / problem.states().length);
  }

  /** Computes everything, once. */
  public synchronized Solution solve(long seed, Deadline deadline) {
    if (solution == null) {
      fillBuckets();
      solution = sumOverCutset(new Randomness(seed, 0), deadline);
    }
    return solution;
  }

  /**
   * Gives the reader the counts of so many states of highest f, and perhaps some others, from the
   * pass of maxima alone.
   */
  public void listBest(int wanted, Consumer<int[]> reader, Deadline deadline) {
    fillBuckets();
    int[] values = new int[problem.states().length];
    int[] counts = new int[problem.components()];
    LowestStates lowest =
        new LowestStates(
            buckets,
            problem.states(),
            wanted,
            scratch(),
            found -> {
              problem.write(found, counts);
              reader.accept(counts);
            });
    do {
      lowest.list(values, sendAll(values, true, deadline), deadline);
    } while (Bucket.next(values, order.cutset(), conditioned(), problem.states()));
  }

  private void fillBuckets() {
    int count = order.variables().length;
    buckets = new Bucket[count];
    constants.clear();
    for (int place = 0; place < count; place++) {
      // The variable that goes next changes fastest, which keeps the reads close together.
      int[] separator = order.separators()[place].clone();
      IntArrays.mergeSort(separator, (a, b) -> placeOf[b] - placeOf[a]);
      buckets[place] = new Bucket(order.variables()[place], separator, problem.states());
    }
    // Messages come first in each bucket, in the order of their senders.
    for (int place = 0; place < count; place++) {
      (parents[place] < count ? buckets[parents[place]].inputs : constants)
          .add(buckets[place].message);
    }
    for (Factor factor : problem.factors()) {
      int place = Arrays.stream(factor.scope()).map(v -> placeOf[v]).min().orElse(count);
      (place < count ? buckets[place].inputs : constants).add(factor);
    }
  }

  private Solution sumOverCutset(Randomness random, Deadline deadline) {
    int[] values = new int[problem.states().length];
    double[] means = new double[problem.components()];
    int[] best = new int[means.length];
    double highest = Double.NEGATIVE_INFINITY;
    double logZ = Double.NEGATIVE_INFINITY;
    double energy = 0;
    pool = new int[poolSize()][values.length];
    double[] logs = scratch();
    do {
      double top = sendAll(values, true, deadline);
      if (top > highest) {
        highest = top;
        problem.write(likeliest(values, logs), best);
      }
      if (top > Double.NEGATIVE_INFINITY) {
        double part = sendAll(values, false, deadline);
        logZ = Dense.logSum(new double[] {logZ, part});
        double share = Math.exp(part - logZ);
        double[] own = new double[means.length];
        energy += share * (sendBack(values, own, deadline) - energy);
        Arrays.setAll(means, c -> means[c] + share * (own[c] - means[c]));
        for (int[] slot : pool) {
          if (random.uniform() < share) {
            deadline.check();
            drawByBuckets(random, values, logs);
            System.arraycopy(values, 0, slot, 0, slot.length);
          }
        }
      }
    } while (Bucket.next(values, order.cutset(), conditioned(), problem.states()));
    return new Solution(logZ, means, energy, best, pool.length);
  }

  private double sendAll(int[] values, boolean maximise, Deadline deadline) {
    double levels = 0;
    for (Bucket bucket : buckets) {

      levels += bucket.send(values, maximise, deadline);
    }
    return levels
        + constants.stream()
            .mapToDouble(factor -> factor.logs()[factor.entry(values)])
            .reduce(0, Double::sum);
  }

  /**
   * Writes each component's mean, and returns the mean of −log f. That is summed table by table,
   * since the entropy less log Z would leave no digits of it at a tiny β.
   */
  private double sendBack(int[] values, double[] means, Deadline deadline) {
    List<IntArrayList> children =
        Stream.generate(IntArrayList::new).limit(buckets.length + 1L).toList();
    IntStream.range(0, buckets.length).forEach(place -> children.get(parents[place]).add(place));
    double[][] marginals = new double[buckets.length][0];
    double meanLogF =
        problem.factors().stream()
            .filter(
                factor -> Arrays.stream(factor.scope()).allMatch(v -> placeOf[v] == buckets.length))
            .mapToDouble(factor -> factor.logs()[factor.entry(values)])
            .sum();
    for (int place = buckets.length - 1; place >= 0; place--) {
      Bucket bucket = buckets[place];
      double[][] inputs = new double[bucket.inputs.size()][0];
      for (int k = 0; k < children.get(place).size(); k++) {
        inputs[k] = new double[bucket.inputs.get(k).logs().length];
        marginals[children.get(place).getInt(k)] = inputs[k];
      }
      double[] own = new double[problem.states()[bucket.variable]];
      meanLogF +=
          bucket.sendBack(
              values,
              parents[place] < buckets.length ? marginals[place] : new double[] {1},
              own,
              inputs,
              deadline);
      marginals[place] = new double[0];
      for (int state = 1; state < own.length; state++) {
        means[problem.componentOf()[bucket.variable][state]] = Math.min(1, own[state]);
      }
    }
    for (int v : order.cutset()) {
      if (values[v] > 0) {
        means[problem.componentOf()[v][values[v]]] = 1;
      }
    }
    return -meanLogF;
  }

  private int[] likeliest(int[] values, double[] logs) {
    for (int place = buckets.length - 1; place >= 0; place--) {
      buckets[place].setLikeliest(values, logs);
    }
    return values;
  }

  private void drawByBuckets(Randomness random, int[] values, double[] logs) {
    for (int place = buckets.length - 1; place >= 0; place--) {
      int variable = buckets[place].variable;
      buckets[place].conditional(values, logs);
      values[variable] = random.byLogWeight(logs, problem.states()[variable]);
    }
  }

  private double[] scratch() {
    return new double[Arrays.stream(problem.states()).max().orElse(0)];
  }

  /**
   * This solved elimination with one half of its pool, 0 or 1. The two halves' draws are
   * independent.
   */
  public Elimination half(int which) {
    Elimination half = new Elimination(problem, order);
    half.buckets = buckets;
    half.pool = Arrays.copyOfRange(pool, which * pool.length / 2, (which + 1) * pool.length / 2);
    return half;
  }

  /**
   * What overwrites counts with a draw, once this is solved. It does not allocate; one thread owns
   * it.
   */
  public Consumer<int[]> drawer(Randomness random) {
    int[] values = new int[problem.states().length];
    double[] logs = scratch();
    return counts -> {
      if (pool.length == 0) {
        drawByBuckets(random, values, logs);
      }
      problem.write(pool.length == 0 ? values : pool[random.below(pool.length)], counts);
    };
  }
}
