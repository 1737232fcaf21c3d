package org.sojourn.verdict;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.stats.Estimate;

/** How small the errors of a run's probabilities must be. */
public final class Precision {
  /** Four standard errors of this size make 0.02. */
  public static final double LARGEST_MARGINAL_ERROR = 0.005;

  public static final double LARGEST_INCLUSION_ERROR = 0.01;

  private Precision() {}

  /** Of a factor graph's marginals, or a regression's inclusion probabilities. */
  static Optional<Finding> warning(Summary summary) {
    boolean includes = summary.subsets != null;
    Stream<Estimate> probabilities =
        includes ? summary.estimates.stream() : summary.marginals.stream().flatMap(List::stream);
    double largest =
        probabilities.mapToDouble(p -> Objects.requireNonNullElse(p.mcse(), 0.0)).max().orElse(0);
    double excess = largest / (includes ? LARGEST_INCLUSION_ERROR : LARGEST_MARGINAL_ERROR);
    return excess <= 1
        ? Optional.empty()
        : Optional.of(
            Code.ROUGH_MARGINAL.says(
                "%s has a standard error of %.3f, so it may be off by more than 0.02. Run at least"
                    + " %.0f times as many steps.",
                includes ? "An inclusion probability" : "A marginal",
                largest,
                Math.ceil(excess * excess)));
  }
}
