package org.sojourn.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The coefficients of the self term −exp(a₁y + a₀), which all units of a count network share. */
public record Refractory(double a0, double a1) {
  /**
   * With the exponent past this at an observed count, weights would have to cancel terms above e^6
   * = 403.
   */
  public static final double LARGEST_EXPONENT = 6;

  private static final int JUDGED_UNITS = 16;

  /**
   * An alternative and its gain in log likelihood over the first choice, for units with no
   * couplings.
   */
  public record Rival(Refractory term, double gain, double gainPerCell) {}

  /** The best of some terms that rise steeply, or gently, just past the largest count. */
  public Rival bestRival(List<double[]> histograms) {
    int largest = histograms.stream().mapToInt(counts -> counts.length - 1).max().orElseThrow();
    int spacing = 1 + (histograms.size() - 1) / JUDGED_UNITS;
    List<double[]> judged =
        IntStream.range(0, histograms.size())
            .filter(i -> i % spacing == 0)
            .mapToObj(histograms::get)
            .toList();
    double cells = judged.stream().flatMapToDouble(Arrays::stream).sum();
    double own = score(judged);
    return DoubleStream.of(0.5, 1, 2, 4)
        .map(slope -> slope * Math.min(1, 5.0 / largest))
        .boxed()
        .flatMap(
            slope ->
                DoubleStream.of(-1, 0.5, 2, 4)
                    .mapToObj(exponent -> new Refractory(exponent - slope * largest, slope)))
        .map(
            term -> {
              double gain = term.score(judged) - own;
              return new Rival(term, gain, gain / cells);
            })
        .max(Comparator.comparingDouble(Rival::gain))
        .orElseThrow();
  }

  /** Sums over a unit's counts end here, where the term reaches e^9. */
  int highestCount() {
    return 1 + (int) ((9 - a0) / a1);
  }

  private double score(List<double[]> histograms) {
    LoneUnit unit = new LoneUnit(this);
    return histograms.stream().mapToDouble(unit::logLikelihood).sum();
  }
}
