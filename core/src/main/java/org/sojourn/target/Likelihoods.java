package org.sojourn.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.Pairwise;
import org.sojourn.density.SparsePairs;
import org.sojourn.density.quadratic.SparseDensity;

/** Soft evidence, which multiplies the weights of single variables' states. */
final class Likelihoods {
  private Likelihoods() {}

  static Target apply(Target target, Map<Integer, double[]> weights) {
    Density density = target.density();
    Layout layout = target.layout();
    Pairwise pairs = layout.isCategorical() || !density.isBinary() ? null : density.pairwise();
    if (!layout.isCategorical() && (pairs == null || target.reportsRescaledEnergy())) {
      throw new InputException(
          "a likelihood needs a factor graph, or a quadratic model of spins or bits at a beta other"
              + " than 0; in any other model, add its log to the model itself");
    }
    weights.forEach((variable, own) -> check(target, variable, own));
    if (pairs != null) {
      return onPairs(target, SparsePairs.copyOf(pairs), weights);
    }
    List<Factor> tables = new ArrayList<>();
    weights.forEach(
        (variable, own) ->
            tables.add(
                Factor.of(
                    new int[] {variable},
                    layout.states(),
                    Arrays.stream(own).map(Math::log).toArray())));
    return target.with(density.times(tables), target.logConstant(), null);
  }

  private static void check(Target target, int variable, double[] weights) {
    if (variable < 0 || variable >= target.size()) {
      throw new InputException(
          "variable %d has a likelihood, but the variables are 0 to %d",
          variable, target.size() - 1);
    }
    Layout layout = target.layout();
    String label = target.labels().get(variable);
    int states = layout.isCategorical() ? layout.states()[variable] : 2;
    if (weights.length != states) {
      throw new InputException(
          "'%s' has %d states, but its likelihood has %d weights", label, states, weights.length);
    }
    if (!Arrays.stream(weights).allMatch(weight -> weight >= 0 && Double.isFinite(weight))
        || Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      throw new InputException(
          "the likelihood of '%s' is %s, but its weights must be finite, not negative, and not all"
              + " zero",
          label, Arrays.toString(weights));
    }
    if (!layout.isCategorical() && layout.starts()[variable] == layout.starts()[variable + 1]) {
      throw new InputException("'%s' is already clamped; give its likelihood first", label);
    }
  }

  /** A weight of zero clamps the variable at its other value. */
  private static Target onPairs(Target target, SparsePairs pairs, Map<Integer, double[]> weights) {
    Layout layout = target.layout();
    double[] biases = pairs.biases().clone();
    double level = pairs.logFAtZero();
    Map<Integer, Integer> clamps = new HashMap<>();
    for (Map.Entry<Integer, double[]> entry : weights.entrySet()) {
      int component = layout.starts()[entry.getKey()];
      double lower = entry.getValue()[0];
      double upper = entry.getValue()[1];
      if (lower == 0 || upper == 0) {
        clamps.put(
            entry.getKey(),
            layout.base()[entry.getKey()] + (lower == 0 ? layout.step()[component] : 0));
        level += Math.log(lower + upper);
      } else {
        biases[component] += Math.log(upper) - Math.log(lower);
        level += Math.log(lower);
      }
    }
    return target
        .with(
            new SparseDensity(pairs.starts(), pairs.neighbours(), pairs.couplings(), biases, level),
            target.logConstant(),
            null)
        .clamp(clamps);
  }
}
