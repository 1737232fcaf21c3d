package org.sojourn.plan;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.Finding;
import org.sojourn.stats.observe.Observables;

/**
 * What a run should measure and send, besides its means.
 *
 * @param functionCost roughly the nanoseconds that the functions add to a step, or 0 if that is not
 *     known
 * @param batch the steps in a batch of the multivariate ESS
 * @param doubts warnings about the model itself, to pass on
 * @param drawSpacing in the user's units of time, in which a window lasts {@code window}
 */
public record Outputs(
    Map<String, ToDoubleFunction<int[]>> functions,
    double functionCost,
    @Nullable Observables observables,
    boolean covariance,
    OptionalLong batch,
    double window,
    OptionalDouble drawSpacing,
    int drawCount,
    @Nullable Draws draws,
    @Nullable Points points,
    List<Finding> doubts) {
  static final Outputs NONE =
      new Outputs(
          Map.of(),
          0,
          null,
          false,
          OptionalLong.empty(),
          1,
          OptionalDouble.empty(),
          1,
          null,
          null,
          List.of());

  /** Takes a chain's draws. */
  public interface Draws {
    void draw(int chain, int[] values, double energy);
  }

  /** Takes a chain's points. */
  public interface Points {
    void point(int chain, double time, int variable);
  }
}
