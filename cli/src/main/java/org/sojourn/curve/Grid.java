package org.sojourn.curve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.batch.Batch;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.formats.text.Numbers;

/** The runs of a curve: one for each lattice, β and draw of the couplings. */
public final class Grid {
  private static final int MOST_RUNS = 1_000_000;

  /** The lattice is empty for a model that has none. Draws count from 0. */
  public record Point(String lattice, double beta, int disorder) {
    String name() {
      return (lattice.isEmpty() ? "" : lattice + "_") + beta + "_" + (disorder + 1);
    }

    /** From the curve's seed and this run's name alone, so order and sharding cannot matter. */
    public long seed(long curveSeed) {
      return Long.parseUnsignedLong(StoredSettings.digest(curveSeed + " " + name()), 16);
    }
  }

  final List<String> lattices;
  final List<Double> betas;
  final int disorders;
  private final List<Point> points = new ArrayList<>();

  public Grid(List<String> lattices, List<Double> betas, int disorders) {
    this.lattices = lattices;
    this.betas = betas;
    this.disorders = disorders;
    if (disorders < 1 || (double) lattices.size() * betas.size() * disorders > MOST_RUNS) {
      throw new InputException("a curve must have from 1 to %,d runs", MOST_RUNS);
    }
    // A whole draw comes before the next, so that a partial curve has every point.
    for (int disorder = 0; disorder < disorders; disorder++) {
      for (double beta : betas) {
        for (String lattice : lattices) {
          points.add(new Point(lattice, beta, disorder));
        }
      }
    }
  }

  /** Reads FROM:TO:COUNT or a list, and returns the values in rising order. */
  public static List<Double> betas(String text) {
    double[] numbers =
        Arrays.stream(text.split(text.contains(":") ? ":" : ",", -1))
            .mapToDouble(part -> Numbers.parse(part.strip(), false))
            .toArray();
    boolean range = text.contains(":");
    if (!Arrays.stream(numbers).allMatch(Double::isFinite)
        || (range
            && (numbers.length != 3
                || numbers[2] != (int) numbers[2]
                || numbers[2] < 2
                || numbers[2] > MOST_RUNS))) {
      throw new InputException(
          "--beta takes FROM:TO:COUNT with a count of at least 2, or a list such as 0.4,0.5, not"
              + " %s",
          Numbers.quoted(text));
    }
    // Rounding keeps 0.41 from being 0.41000000000000003.
    DoubleStream values =
        range
            ? IntStream.range(0, (int) numbers[2])
                .mapToDouble(
                    k ->
                        new BigDecimal(
                                numbers[0] + (numbers[1] - numbers[0]) * k / (numbers[2] - 1),
                                new MathContext(12))
                            .doubleValue())
            : Arrays.stream(numbers);
    return values.distinct().sorted().boxed().toList();
  }

  public List<Point> points() {
    return points;
  }

  public Batch batch(Map<String, String> settings, List<String> arguments) {
    return new Batch(
        "curve",
        settings,
        arguments,
        points.stream().map(Point::name).toList(),
        IntStream.range(0, points.size()).boxed().toList(),
        List.of("curve.csv", "report.html"),
        "");
  }
}
