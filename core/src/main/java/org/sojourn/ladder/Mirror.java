package org.sojourn.ladder;

import java.util.Arrays;
import org.sojourn.density.Density;
import org.sojourn.density.Spins;
import org.sojourn.kernel.random.Randomness;

/**
 * A binary pairwise model's states and their opposites, in which every value is flipped. Spin
 * models in weak fields have their modes in such pairs, and a choice between the two by their
 * weights keeps π, at the cost of one sum. It is immutable and shared.
 *
 * @param fields as in {@link Spins}, as are the strengths
 */
public record Mirror(double[] fields, double total, double[] strengths) {
  /** For a target with no such pairs. */
  static final Mirror NONE = new Mirror(new double[0], 0, new double[0]);

  static Mirror of(Density density) {
    Spins spins = Spins.of(density);
    return spins == null
        ? NONE
        : new Mirror(spins.fields(), Arrays.stream(spins.fields()).sum(), spins.strengths());
  }

  /**
   * Random pairs of components, end to end. Strongly coupled ones are likelier, since they hold the
   * modes.
   */
  public int[] pairsToWatch(int count, Randomness random) {
    if (Arrays.stream(strengths).noneMatch(strength -> strength > 0)) {
      return new int[0];
    }
    // Past a few nats a component is as frozen as it can be, and must not crowd out the others.
    double[] weights =
        Arrays.stream(strengths).map(strength -> Math.pow(Math.min(4 * strength, 8), 2)).toArray();
    return org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler.of(
            random.source(), weights)
        .samples(2L * count)
        .toArray();
  }

  /** Makes the choice, and returns what it added to log f. */
  double choose(int[] counts, Randomness random) {
    if (fields.length == 0) {
      return 0;
    }
    double even = 0;
    double odd = counts.length % 2 == 0 ? 0 : counts[counts.length - 1] * fields[counts.length - 1];
    for (int i = 1; i < counts.length; i += 2) {
      even += counts[i - 1] * fields[i - 1];
      odd += counts[i] * fields[i];
    }
    double gain = 2 * (total - 2 * (even + odd));
    if (random.uniform() * (1 + Math.exp(-gain)) < 1) {
      for (int i = 0; i < counts.length; i++) {
        counts[i] ^= 1;
      }
      return gain;
    }
    return 0;
  }
}
