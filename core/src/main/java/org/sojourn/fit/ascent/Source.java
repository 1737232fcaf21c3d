package org.sojourn.fit.ascent;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.fit.Patterns;

/** Where an {@link Ascent} gets a network's moments: from sums over all states, or from samples. */
public interface Source {
  /**
   * What was measured at some parameters, for each row of the data.
   *
   * @param gaps the moments with the data clamped, less those of the free network: one that is
   *     exact, or two independent estimates
   * @param logLikelihood NaN where it is not known
   * @param draws some of the free network's states, if it was sampled
   * @param runawayWeight roughly the weight of a mode of high activity that the data never show
   */
  record Reading(
      List<double[]> gaps,
      double[] clamped,
      double[] free,
      Curvature curvature,
      double logLikelihood,
      long sweeps,
      Patterns draws,
      double runawayWeight) {}

  /**
   * How to climb on these readings.
   *
   * @param tolerance the nats for each row that may be left to gain
   * @param settling how many steps running must be within it
   * @param averaged how many of those make the answer
   * @param size the share of Newton's step to take
   * @param momentum the share of the last step to add, where the curvature is known to be too high
   */
  record Gait(double tolerance, int settling, int averaged, double size, double momentum) {}

  Gait gait();

  Reading read(double[] parameters, Deadline deadline);

  /**
   * The reading of the answer, which owes nothing to the earlier ones. Null if it found modes that
   * it could not weigh.
   */
  default @Nullable Reading confirm(double[] parameters, Deadline deadline) {
    return read(parameters, deadline);
  }

  /** Forgets a network that was turned down. */
  default void retreat() {}

  /**
   * Makes later readings less noisy, by this factor if it can. Returns false once it has done all
   * the work that it may.
   */
  default boolean sharpen(double factor, boolean nearTheTop) {
    return true;
  }
}
