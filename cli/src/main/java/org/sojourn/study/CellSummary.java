package org.sojourn.study;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cell's runs taken together.
 *
 * @param rhat the worst component's R-hat between the runs
 * @param published the published ESS per 1,000 jumps
 */
record CellSummary(
    Cell cell,
    int runs,
    Mean perThousand,
    Mean perSecond,
    Mean worstComponent,
    Mean worstPerSecond,
    double rhat,
    boolean mixed,
    Mean published,
    double cpuSeconds) {
  private static final double LARGEST_RHAT = 1.05;
  private static final double SMALLEST_ESS = 100;

  static CellSummary of(Cell cell, List<Outcome> outcomes, @Nullable Published published) {
    List<Outcome> done = outcomes.stream().filter(outcome -> outcome.refusal() == null).toList();
    Function<ToDoubleFunction<Outcome>, Mean> mean =
        figure -> Mean.of(done.stream().mapToDouble(figure));
    ToDoubleFunction<Outcome> ess =
        outcome -> Objects.requireNonNullElse(outcome.ess(), Double.NaN);
    double rhat =
        done.size() < 2
            ? Double.NaN
            : IntStream.range(0, done.get(0).means().length)
                .mapToDouble(
                    i -> {
                      Mean between = mean.apply(outcome -> outcome.means()[i]);
                      return Math.sqrt(
                          1
                              + between.error()
                                  * between.error()
                                  * between.count()
                                  / mean.apply(outcome -> outcome.variances()[i]).value());
                    })
                .filter(value -> !Double.isNaN(value))
                .max()
                .orElse(Double.NaN);
    boolean mixed = !(rhat > LARGEST_RHAT) && mean.apply(Outcome::essMin).value() >= SMALLEST_ESS;
    return new CellSummary(
        cell,
        outcomes.size(),
        mean.apply(o -> 1000 * ess.applyAsDouble(o) / o.steps()),
        mean.apply(o -> ess.applyAsDouble(o) / o.cpuSeconds()),
        mean.apply(o -> 1000 * o.essMin() / o.steps()),
        mean.apply(o -> o.worstEss() / o.cpuSeconds()),
        rhat,
        mixed,
        published == null ? Mean.of(DoubleStream.empty()) : published.perThousand(cell),
        done.stream().mapToDouble(Outcome::cpuSeconds).sum());
  }

  /** The z-score against the published runs. */
  double score() {
    return perThousand.scoreAgainst(published);
  }
}
