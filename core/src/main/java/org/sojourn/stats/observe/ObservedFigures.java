package org.sojourn.stats.observe;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.Jackknife;
import org.sojourn.stats.StepSeries;
import org.sojourn.target.Target;

/** Turns the chains' moments into the observables, under the names that users see. */
public final class ObservedFigures {
  private ObservedFigures() {}

  /**
   * A figure that is undefined, as a Binder cumulant is where the sum is always zero, is left out.
   *
   * @param energy the run's estimate of the model's own energy, in which β has no part
   */
  public static Map<String, Estimate> of(
      Observables wanted, Target target, List<Moments> chains, Estimate energy) {
    int size = target.size();
    // It is 1, unless another β stood in for a tiny one.
    double atOwnBeta =
        Math.abs(target.beta()) < 1e-50 ? target.beta() * target.ownEnergyScale() : 1;
    Map<String, Estimate> figures = new LinkedHashMap<>();
    figures.put("energy_per_site", energy.scaled(1.0 / size, 0));
    figures.put(
        "specific_heat",
        jackknife(chains, moments -> moments.energy)
            .estimate(e -> Math.max(0, e[1] - e[0] * e[0]) / size, 0, 1)
            .scaled(atOwnBeta * atOwnBeta, 0));
    List<Observables.Form> forms = wanted.forms(target.layout());
    for (int form = 0; form < forms.size(); form++) {
      Jackknife sums = jackknife(chains, moments -> moments.sums);
      String name = forms.get(form).name();
      int first = form * Moments.POWERS;
      boolean builtIn = name.equals(Observables.MAGNETISATION);
      figures.put(name, sums.estimate(m -> m[0], first + Moments.PLAIN));
      figures.put("abs_" + name, sums.estimate(m -> m[0], first + Moments.ABSOLUTE));
      if (builtIn) {
        figures.put(
            "susceptibility",
            sums.estimate(
                m -> target.beta() * size * Math.max(0, m[1] - m[0] * m[0]),
                first + Moments.ABSOLUTE,
                first + Moments.SQUARE));
      } else {
        figures.put(name + "_squared", sums.estimate(m -> m[0], first + Moments.SQUARE));
      }
      double roundedZero = 1e-10 * Arrays.stream(forms.get(form).weights()).map(Math::abs).sum();
      figures.put(
          builtIn ? "binder" : name + "_binder",
          sums.estimate(
              m -> Math.sqrt(m[0]) > roundedZero ? 1 - m[1] / (3 * m[0] * m[0]) : Double.NaN,
              first + Moments.SQUARE,
              first + Moments.FOURTH));
    }
    if (wanted.overlap()) {
      Jackknife pairs = jackknife(chains, moments -> moments.overlap);
      figures.put("overlap_squared", pairs.estimate(q -> q[0], Moments.SQUARE));
      figures.put(
          "overlap_binder",
          pairs.estimate(q -> (3 - q[1] / (q[0] * q[0])) / 2, Moments.SQUARE, Moments.FOURTH));
    }
    figures.values().removeIf(figure -> !Double.isFinite(figure.mean()));
    return Collections.unmodifiableMap(figures);
  }

  private static Jackknife jackknife(List<Moments> chains, Function<Moments, StepSeries> series) {
    return new Jackknife(
        chains.stream()
            .map(series)
            .map(StepSeries::blocks)
            .filter(blocks -> blocks.blocks() > 0)
            .toList());
  }
}
