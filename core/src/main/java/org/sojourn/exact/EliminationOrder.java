package org.sojourn.exact;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * An order for summing out variables, and what it costs.
 *
 * @param separators for each place in the order, the later variables that its message holds
 * @param cutset variables that are held at each of their values in turn, and not summed out
 */
record EliminationOrder(int[] states, int[] variables, int[][] separators, int[] cutset) {
  /** The most entries in one message. */
  static final double LARGEST = 1 << 30;

  /** Rough nanoseconds for an entry and a state, over all three passes. */
  private static final double ENTRY_COST = 22;

  private static final double INPUT_COST = 5;
  private static final double BUCKET_COST = 3000;

  private double size(int[] scope) {
    double size = 1;
    for (int v : scope) {
      size *= states[v];
    }
    return size;
  }

  /** For each place, the place whose bucket takes its message, or the order's length for none. */
  int[] parents() {
    int[] placeOf = places();
    return Arrays.stream(separators)
        .mapToInt(
            separator ->
                Arrays.stream(separator).map(v -> placeOf[v]).min().orElse(variables.length))
        .toArray();
  }

  /** For each variable, its place, or the order's length if it has none. */
  int[] places() {
    int[] placeOf = new int[states.length];
    Arrays.fill(placeOf, variables.length);
    for (int place = 0; place < variables.length; place++) {
      placeOf[variables[place]] = place;
    }
    return placeOf;
  }

  double work() {
    int[] parents = parents();
    double work = 0;
    for (int place = 0; place < variables.length; place++) {
      work +=
          BUCKET_COST
              + ENTRY_COST * bucketSize(place)
              + (parents[place] < variables.length ? INPUT_COST * bucketSize(parents[place]) : 0);
    }
    return work * size(cutset);
  }

  private double bucketSize(int place) {
    return size(separators[place]) * states[variables[place]];
  }

  /** All the messages, and the most marginals that the pass back holds at once. */
  double bytes() {
    int[] parents = parents();
    double[] children = new double[variables.length + 1];
    double messages = 0;
    for (int place = 0; place < variables.length; place++) {
      double size = size(separators[place]);
      messages += size > LARGEST ? 1e6 * size : size;
      children[parents[place]] += size;
    }
    double held = children[variables.length];
    double peak = held;
    for (int place = variables.length - 1; place >= 0; place--) {
      held += children[place];
      peak = Math.max(peak, held);
      held -= size(separators[place]);
    }
    return Double.BYTES * (messages + peak);
  }

  /**
   * This order with the variables that fill the most memory held still, until it fits or is too
   * slow.
   */
  EliminationOrder conditioned(Budget budget) {
    EliminationOrder order = this;
    while (budget.mayCondition()
        && order.variables.length > 0
        && order.bytes() > budget.bytes()
        && order.work() <= budget.work()) {
      order = order.holdingHeaviest();
    }
    return order;
  }

  private EliminationOrder holdingHeaviest() {
    double[] weights = new double[states.length];
    for (int[] separator : separators) {
      double size = size(separator);
      for (int v : separator) {
        weights[v] += size;
      }
    }
    int held =
        Arrays.stream(variables)
            .boxed()
            .max(Comparator.comparingDouble(v -> weights[v]))
            .orElseThrow();
    int[] kept =
        IntStream.range(0, variables.length).filter(place -> variables[place] != held).toArray();
    return new EliminationOrder(
        states,
        Arrays.stream(kept).map(place -> variables[place]).toArray(),
        Arrays.stream(kept)
            .mapToObj(place -> Arrays.stream(separators[place]).filter(v -> v != held).toArray())
            .toArray(int[][]::new),
        IntStream.concat(Arrays.stream(cutset), IntStream.of(held)).toArray());
  }

  boolean fits(Budget budget) {
    return bytes() <= budget.bytes() && work() <= budget.work();
  }
}
