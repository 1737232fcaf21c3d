package org.sojourn.target;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.Pairwise;
import org.sojourn.density.SparsePairs;
import org.sojourn.density.graph.FactorDensity;
import org.sojourn.density.polynomial.PolynomialDensity;
import org.sojourn.density.quadratic.DenseDensity;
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

  private Levelling() {}

  static Target of(Target target) {
    if (target.density() instanceof FactorDensity graph) {
      return ofGraph(target, graph);
    }
    if (target.density() instanceof PolynomialDensity terms
        && Math.abs(terms.constant()) >= LARGE_CONSTANT) {
      return target.with(terms.withoutConstant(), terms.constant());
    }
    Pairwise pairs = target.density().isBinary() ? target.density().pairwise() : null;
    if (pairs == null) {
      return target;
    }
    Map<Integer, Integer> pinned = pinned(pairs, target.layout());
    if (pinned.size() == pairs.dimension()) {
      pinned = Map.of();
    }
    if (pinned.isEmpty() && Math.abs(pairs.logFAtZero()) < LARGE_CONSTANT) {
      return target;
    }
    Target held = target.clamp(pinned);
    Pairwise rest = requireNonNull(held.density().pairwise());
    Density level =
        rest instanceof SparsePairs sparse
            ? new SparseDensity(
                sparse.starts(), sparse.neighbours(), sparse.couplings(), sparse.biases(), 0)
            : ((DenseDensity) rest).withoutConstant();
    return held.with(level, rest.logFAtZero());
  }

  /** The variables whose own field outweighs all their couplings, with their values. */
  private static Map<Integer, Integer> pinned(Pairwise pairs, Layout layout) {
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
        if (least > PINNED || most < -PINNED) {
          (least > 0 ? lowest : lowered)[i] = 1;
          int variable = layout.variableOf(i);
          values.put(variable, layout.base()[variable] + lowest[i] * layout.step()[i]);
        }
      }
    }
    return values;
  }

  private static Target ofGraph(Target target, FactorDensity graph) {
    double[] tops =
        graph.factors.all.stream()
            .mapToDouble(factor -> Arrays.stream(factor.logs()).max().orElse(0))
            .map(top -> Math.abs(top) < LARGE_CONSTANT ? 0 : top)
            .toArray();
    if (Arrays.stream(tops).allMatch(top -> top == 0)) {
      return target;
    }
    List<Factor> level =
        IntStream.range(0, tops.length)
            .mapToObj(k -> graph.factors.all.get(k).less(tops[k]))
            .toList();
    return target.with(graph.withFactors(level), Arrays.stream(tops).sum());
  }
}
