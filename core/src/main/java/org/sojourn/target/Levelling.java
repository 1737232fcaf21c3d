package org.sojourn.target;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.density.Density;
import org.sojourn.density.Layout;
import org.sojourn.density.Pairwise;
import org.sojourn.density.quadratic.SparseDensity;

/**
 * Takes huge numbers out of a target where they say nothing about the rest of it, so that they
 * cannot cost the rest its digits.
 */
final class Levelling {
  /**
   * A value that is this many nats less likely than the other has a probability that no double can
   * hold.
   */
  private static final double PINNED = 750;

  /** A smaller constant costs an energy no digit that could matter. */
  private static final double LARGE_CONSTANT = 1e5;

  /** One pinned variable can pin its neighbours, and they theirs. */
  private static final int PINNING_PASSES = 20;

  /** A pull below this share of the terms that were summed into it may be rounding. */
  private static final double ROUNDING = 1e-13;

  private Levelling() {}

  static Target forSampling(Target target) {
    Map<Integer, Integer> pinned = pinned(target, PINNED);
    return of(
        target, pinned.size() == target.density().dimension() ? Map.of() : pinned, LARGE_CONSTANT);
  }

  /** A typical term takes the place of a nat. */
  static Target forLowest(Target target, int states) {
    Pairwise pairs = target.density().pairwise();
    if (pairs == null || target.layout().isCategorical()) {
      return of(
          target, Map.of(), LARGE_CONSTANT * Math.min(target.beta(), target.smallestGivenTerm()));
    }
    double[] sizes = termSizes(pairs).limit(100_000).sorted().toArray();
    double typical = sizes.length == 0 ? 0 : sizes[(sizes.length - 1) / 2];
    Map<Integer, Integer> pinned = pinned(target, PINNED * typical);
    if (states > 1 && !pinned.isEmpty()) {
      // The pins hold for a list only if it fits among the other variables' states, and all those
      // are lower.
      double spread = termSizes(requireNonNull(target.clamp(pinned).density().pairwise())).sum();
      boolean hold =
          Math.pow(2, pairs.dimension() - pinned.size()) >= states
              && pinned(target, spread).entrySet().containsAll(pinned.entrySet());
      pinned = hold ? pinned : Map.of();
    }
    return of(target, pinned, LARGE_CONSTANT * typical);
  }

  private static DoubleStream termSizes(Pairwise pairs) {
    return IntStream.range(0, pairs.dimension())
        .boxed()
        .flatMapToDouble(
            i ->
                DoubleStream.concat(
                    DoubleStream.of(pairs.ownLogRatio(i, 0)),
                    IntStream.range(0, pairs.degree(i)).mapToDouble(k -> pairs.coupling(i, k))))
        .map(Math::abs)
        .filter(size -> size > 0);
  }

  private static Target of(Target target, Map<Integer, Integer> pinned, double largeConstant) {
    Target held = target.clamp(pinned);
    Density density = held.density();
    double large = pinned.isEmpty() ? largeConstant : 0;
    Density.Levelled level = density.levelled(large);
    Pairwise pairs =
        level == null && density.isBinary() && density.sites() == null ? density.pairwise() : null;
    if (pairs != null && Math.abs(pairs.logFAtZero()) >= large) {
      level = SparseDensity.levelled(pairs);
    }
    return level == null ? target : held.with(level.density(), level.constant(), null);
  }

  /**
   * The variables whose own field outweighs all their couplings by this much, with their values.
   */
  private static Map<Integer, Integer> pinned(Target target, double margin) {
    Layout layout = target.layout();
    Pairwise pairs =
        target.density().isBinary() && !layout.isCategorical() ? target.density().pairwise() : null;
    if (pairs == null) {
      return Map.of();
    }
    Map<Integer, Integer> values = new HashMap<>();
    // Each component's count lies from lowest to 1 − lowered.
    byte[] lowest = new byte[pairs.dimension()];
    byte[] lowered = new byte[pairs.dimension()];
    for (int pass = 0, before = -1; pass < PINNING_PASSES && values.size() > before; pass++) {
      before = values.size();
      for (int i = 0; i < lowest.length; i++) {
        double least = pairs.ownLogRatio(i, 0);
        double most = least;
        for (int k = 0; k < pairs.degree(i); k++) {
          int other = pairs.neighbour(i, k);
          double low = pairs.coupling(i, k) * lowest[other];
          double high = pairs.coupling(i, k) * (1 - lowered[other]);
          least += Math.min(low, high);
          most += Math.max(low, high);
        }
        double pull = Math.max(least, -most);
        if (pull > margin && pull > ROUNDING * target.largestGivenTerm(layout.variableOf(i))) {
          (least > 0 ? lowest : lowered)[i] = 1;
          int variable = layout.variableOf(i);
          values.put(variable, layout.base()[variable] + lowest[i] * layout.step()[i]);
        }
      }
    }
    return values;
  }
}
