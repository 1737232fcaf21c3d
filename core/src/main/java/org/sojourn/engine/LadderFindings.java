package org.sojourn.engine;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.ladder.Logbook;

/**
 * What the ladders of all chains have shown, in terms of −log f.
 *
 * @param places each rung's place on the path
 */
public record LadderFindings(double[] places, List<Logbook> logbooks) {
  static final LadderFindings NONE = new LadderFindings(new double[0], List.of());

  public long roundTrips() {
    return logbooks.stream().mapToLong(Logbook::roundTrips).sum();
  }

  public double energy(int rung) {
    return mean(logbook -> logbook.meanEnergy(rung));
  }

  public double variance(int rung) {
    double energy = energy(rung);
    return mean(
        logbook -> logbook.energyVariance(rung) + Math.pow(logbook.meanEnergy(rung) - energy, 2));
  }

  /** With the next rung, or null if there is none or no swap has been tried. */
  public @Nullable Double swapRate(int rung) {
    double rate = rung + 1 < places.length ? mean(logbook -> logbook.swapRate(rung)) : Double.NaN;
    return Double.isNaN(rate) ? null : rate;
  }

  private double mean(ToDoubleFunction<Logbook> figure) {
    return logbooks.stream().mapToDouble(figure).average().orElseThrow();
  }

  public List<double[]> paths() {
    return logbooks.isEmpty() ? List.of() : logbooks.get(0).paths();
  }
}
