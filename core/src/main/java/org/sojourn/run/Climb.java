package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Layout;
import org.sojourn.kernel.Dense;
import org.sojourn.ladder.Logbook;
import org.sojourn.stats.LogZ;

/** What the ladders of all chains have shown, or nothing if there are none. */
record Climb(Plan plan, List<Logbook> logbooks) {
  static Climb of(Sampling sampling) {
    return new Climb(
        sampling.plan,
        sampling.chains.stream().map(Chain::logbook).filter(Objects::nonNull).toList());
  }

  long roundTrips() {
    return logbooks.stream().mapToLong(Logbook::roundTrips).sum();
  }

  /** With the reference's own log Z added. */
  @Nullable LogZ logZ() {
    LogZ ratio = logbooks.isEmpty() ? null : LogZ.of(logbooks);
    return ratio == null
        ? null
        : new LogZ(
            ratio.value()
                + requireNonNull(plan.tempering).logZOfReference()
                - logFactorialsOfHeld(),
            ratio.error());
  }

  /** A clamped count keeps its 1/y! in Z. */
  private double logFactorialsOfHeld() {
    Layout layout = plan.target.layout();
    return layout.isCategorical() ? 0 : Dense.logFactorials(layout.base());
  }

  List<Rung> rungs() {
    return IntStream.range(0, plan.method.rungs().length).mapToObj(this::rung).toList();
  }

  private Rung rung(int k) {
    double b = plan.method.rungs()[k];
    double scale = plan.target.energyScale();
    double energy = mean(logbook -> logbook.meanEnergy(k));
    double variance =
        mean(logbook -> logbook.energyVariance(k) + Math.pow(logbook.meanEnergy(k) - energy, 2));
    double rate =
        k + 1 < plan.method.rungs().length ? mean(logbook -> logbook.swapRate(k)) : Double.NaN;
    return new Rung(
        b * plan.target.beta(), energy * scale, b * b * variance, Double.isNaN(rate) ? null : rate);
  }

  private double mean(ToDoubleFunction<Logbook> figure) {
    return logbooks.stream().mapToDouble(figure).average().orElseThrow();
  }

  List<double[]> paths() {
    return logbooks.isEmpty() ? List.of() : logbooks.get(0).paths();
  }
}
