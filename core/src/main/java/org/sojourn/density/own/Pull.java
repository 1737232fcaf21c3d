package org.sojourn.density.own;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;

/**
 * A simple distribution within the bounds: each count falls off geometrically on both sides of a
 * centre. It is the ladder's reference, and it steers searches.
 *
 * @param rates the nats that each step away costs; 0 makes a count uniform
 */
record Pull(Box box, int[] centre, double[] rates) {
  /** A component is uniform if its range is at most this, or this many of its scales. */
  private static final double UNIFORM_SCALES = 8;

  /** With these typical distances from the centre. */
  static Pull around(Box box, int[] centre, IntToDoubleFunction scale) {
    double[] rates = new double[box.size()];
    Arrays.setAll(
        rates,
        c ->
            box.isBounded(c)
                    && box.ranges[c] <= UNIFORM_SCALES * Math.max(1, scale.applyAsDouble(c))
                ? 0
                : Math.log1p(1 / scale.applyAsDouble(c)));
    return new Pull(box, centre, rates);
  }

  /** One whose log weight is minus the distance from a state. */
  static Pull towards(Box box, int[] centre) {
    return new Pull(box, centre, DoubleStream.generate(() -> 1).limit(centre.length).toArray());
  }

  double gain(int component, int from, int to) {
    return rates[component]
        * (Math.abs(from - centre[component]) - Math.abs(to - centre[component]));
  }

  double logWeight(int[] counts) {
    double sum = 0;
    for (int c = 0; c < counts.length; c++) {
      sum -= rates[c] * Math.abs(counts[c] - centre[c]);
    }
    return sum;
  }

  /** A step that spans most of a component's weight. */
  int reach(int component) {
    return (int) Math.min(box.ranges[component], 16 + 4 / rates[component]);
  }

  double logZ() {
    return IntStream.range(0, rates.length)
        .mapToDouble(c -> Math.log(1 + side(c, centre[c]) + side(c, box.ranges[c] - centre[c])))
        .sum();
  }

  /** The weight of so many counts on one side of the centre. */
  private double side(int component, int counts) {
    double rate = rates[component];
    return rate == 0 ? counts : -Math.expm1(-rate * counts) / Math.expm1(rate);
  }

  /** Overwrites counts with an independent draw. */
  void draw(Randomness random, int[] counts) {
    for (int c = 0; c < counts.length; c++) {
      counts[c] = rates[c] == 0 ? random.below(box.ranges[c] + 1) : drawNearCentre(c, random);
    }
  }

  private int drawNearCentre(int component, Randomness random) {
    while (true) {
      double distance = Math.floor(random.exponential() / rates[component]);
      boolean down = random.below(2) == 0;
      double count = centre[component] + (down ? -distance : distance);
      // The centre would otherwise be drawn from both sides.
      if (count >= 0 && count <= box.ranges[component] && !(down && distance == 0)) {
        return (int) count;
      }
    }
  }
}
