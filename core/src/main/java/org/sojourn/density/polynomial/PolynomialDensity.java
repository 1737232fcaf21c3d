package org.sojourn.density.polynomial;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/**
 * log f = constant + Σ weight·(the product of a term's variables), which are spins or bits. A term
 * needs only a count of its variables that are low, so its cost grows with its length and not with
 * its table.
 */
public final class PolynomialDensity implements Density {
  /** A longer term would need a table too large to eliminate. */
  private static final int LONGEST_TABLED = 16;

  /** Single steps soon satisfy a shorter term by chance. */
  private static final int SHORTEST_LEAP = 4;

  /** With no more long terms than this, each two that share a bit make a leap too. */
  private static final int MOST_PAIRED = 32;

  private final boolean spin;
  private final int size;
  private final int[][] terms;
  private final double[] weights;
  private final double constant;

  /** For each variable, the terms that hold it. */
  private final int[][] around;

  /** No term may hold a variable twice. */
  public PolynomialDensity(
      boolean spin, int size, int[][] terms, double[] weights, double constant) {
    this.spin = spin;
    this.size = size;
    this.terms = terms;
    this.weights = weights;
    this.constant = constant;
    int[] degree = new int[size];
    Arrays.stream(terms).flatMapToInt(Arrays::stream).forEach(v -> degree[v]++);
    around = Arrays.stream(degree).mapToObj(int[]::new).toArray(int[][]::new);
    for (int term = 0; term < terms.length; term++) {
      for (int v : terms[term]) {
        around[v][--degree[v]] = term;
      }
    }
  }

  @Override
  public int dimension() {
    return size;
  }

  @Override
  public boolean isBinary() {
    return true;
  }

  @Override
  public double largestTerm() {
    return Arrays.stream(weights).map(Math::abs).max().orElse(0);
  }

  @Override
  public double visitCost() {
    return 15 + 2.0 * Arrays.stream(terms).mapToDouble(term -> term.length).sum() / size;
  }

  @Override
  public double jumpCost() {
    return 60
        + 20.0
            * Arrays.stream(terms).mapToDouble(term -> term.length * (double) term.length).sum()
            / size;
  }

  /**
   * Each long term of bits that raises f, the heaviest first, and the heaviest also with nothing to
   * offset them. Then such terms in pairs, and all at once. One flip satisfies a term of spins.
   */
  @Override
  public List<int[]> leaps() {
    List<int[]> single =
        IntStream.range(0, terms.length)
            .filter(t -> !spin && weights[t] > 0 && terms[t].length >= SHORTEST_LEAP)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(t -> -weights[t])
                    .thenComparingInt(t -> -terms[t].length))
            .map(t -> terms[t])
            .toList();
    List<int[]> leaps = new ArrayList<>();
    for (int k = 0; k < single.size(); k++) {
      leaps.add(single.get(k));
      int[] alone = k < MOST_PAIRED ? unopposed(single.get(k)) : single.get(k);
      if (alone.length > single.get(k).length) {
        leaps.add(alone);
      }
    }
    for (int a = 0; single.size() <= MOST_PAIRED && a < single.size(); a++) {
      for (int b = 0; b < a; b++) {
        int[] both = union(List.of(single.get(a), single.get(b)));
        if (both.length < single.get(a).length + single.get(b).length) {
          leaps.add(both);
        }
      }
    }
    if (single.size() > 1) {
      leaps.add(union(single));
    }
    return leaps;
  }

  /** The term's bits on, and the other bits off in each term that shares one and lowers f. */
  private int[] unopposed(int[] term) {
    IntSet own = new IntOpenHashSet(term);
    return IntStream.concat(
            Arrays.stream(term),
            Arrays.stream(term)
                .flatMap(bit -> Arrays.stream(around[bit]))
                .distinct()
                .filter(t -> weights[t] < 0)
                .flatMap(t -> Arrays.stream(terms[t]))
                .filter(bit -> !own.contains(bit))
                .distinct()
                .map(bit -> ~bit))
        .toArray();
  }

  private static int[] union(List<int[]> sets) {
    return sets.stream().flatMapToInt(Arrays::stream).distinct().toArray();
  }

  @Override
  public boolean isUnconstrained() {
    return true;
  }

  @Override
  public @Nullable Levelled levelled(double large) {
    return Math.abs(constant) < large
        ? null
        : new Levelled(new PolynomialDensity(spin, size, terms, weights, 0), constant);
  }

  /** A term's product, when this many of its variables are −1 or 0. */
  private int product(int low) {
    return spin ? 1 - 2 * (low & 1) : (low - 1) >>> 31;
  }

  @Override
  public @Nullable List<Factor> tables() {
    if (Arrays.stream(terms).anyMatch(term -> term.length > LONGEST_TABLED)
        || Arrays.stream(terms).mapToDouble(term -> 1 << term.length).sum() > 1e7) {
      return null;
    }
    int[] states = IntStream.range(0, size).map(v -> 2).toArray();
    return Stream.concat(
            Stream.of(Factor.of(new int[0], states, new double[] {constant})),
            IntStream.range(0, terms.length)
                .mapToObj(
                    t ->
                        Factor.of(
                            terms[t],
                            states,
                            IntStream.range(0, 1 << terms[t].length)
                                .mapToDouble(
                                    entry ->
                                        weights[t]
                                            * product(terms[t].length - Integer.bitCount(entry)))
                                .toArray())))
        .toList();
  }

  @Override
  public Density clamp(int[] free, int[] counts) {
    int[] placeOf =
        IntStream.range(0, size).map(v -> Math.max(-1, Arrays.binarySearch(free, v))).toArray();
    List<int[]> kept = new ArrayList<>();
    DoubleArrayList keptWeights = new DoubleArrayList();
    double held = constant;
    for (int t = 0; t < terms.length; t++) {
      int[] rest =
          Arrays.stream(terms[t]).map(v -> placeOf[v]).filter(place -> place >= 0).toArray();
      double weight =
          weights[t]
              * product(
                  (int)
                      Arrays.stream(terms[t])
                          .filter(v -> placeOf[v] < 0 && counts[v] == 0)
                          .count());
      if (rest.length == 0) {
        held += weight;
      } else if (weight != 0) {
        kept.add(rest);
        keptWeights.add(weight);
      }
    }
    return new PolynomialDensity(
        spin, free.length, kept.toArray(int[][]::new), keptWeights.toDoubleArray(), held);
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new TermState(counts).ready();
  }

  private final class TermState extends State {
    private final int[] lows = new int[terms.length];
    private final boolean[] listed = new boolean[size];

    TermState(int[] counts) {
      super(counts);
    }

    @Override
    public double logRatio(int component, int count) {
      if (count > 0) {
        return Double.NEGATIVE_INFINITY;
      }
      int own = 1 - counts[component];
      double sum = 0;
      for (int term : around[component]) {
        sum += weights[term] * product(lows[term] - own);
      }
      return spin ? 2 * sum : sum;
    }

    @Override
    protected void changed(int component, int delta) {
      for (int term : around[component]) {
        lows[term] -= delta;
      }
    }

    @Override
    public int touched(int component, int[] list) {
      int count = 1;
      list[0] = component;
      listed[component] = true;
      for (int term : around[component]) {
        for (int v : terms[term]) {
          if (!listed[v]) {
            listed[v] = true;
            list[count++] = v;
          }
        }
      }
      for (int k = 0; k < count; k++) {
        listed[list[k]] = false;
      }
      return count;
    }

    @Override
    public void refresh() {
      energy = -constant;
      for (int term = 0; term < terms.length; term++) {
        lows[term] = 0;
        for (int v : terms[term]) {
          lows[term] += 1 - counts[v];
        }
        energy -= weights[term] * product(lows[term]);
      }
    }
  }
}
