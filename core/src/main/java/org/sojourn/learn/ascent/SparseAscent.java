package org.sojourn.learn.ascent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.learn.Family;
import org.sojourn.learn.Fit;
import org.sojourn.learn.Network;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.learn.start.Patterns;
import org.sojourn.learn.start.Pseudolikelihood;
import org.sojourn.run.Temper;

/**
 * Fits a binary network to complete, sparse rows, such as binned spikes, after Ferrari (2016).
 *
 * <p>With g the penalised gradient for each row, C the covariance of the D statistics in the data,
 * and B the rows, ε² = B·gᵀC⁻¹g/D. At ε = 1 the network is as close to the data as a second
 * recording would be. Two independent halves of each run give ε² without the run's own noise, and
 * their difference gives that noise, which sets the next run's length. A step is Newton's, against
 * the mean of the data's covariance and the network's: the data's alone would not foresee a mode of
 * bursts.
 */
public final class SparseAscent {
  /**
   * Past this many active units and pairs in a row, or this mean activity, the centred steps of
   * {@link Ascent} are the cheaper.
   */
  private static final double LONGEST_ROWS = 400;

  private static final double BUSIEST = 0.2;

  /**
   * The climb asks for a check below this ε², and the check must find less than the next. Both
   * leave room for noise below 1.
   */
  private static final double CLOSE = 0.3;

  private static final double CONFIRMED = 0.5;

  /**
   * In rough nanoseconds over all threads: the most for one run, and for the whole fit. Two cores
   * then end within ten minutes.
   */
  private static final double LONGEST_RUN = 4e10;

  private static final double MOST_WORK = 5e11;
  private static final int MOST_STEPS = 150;
  private static final double PLACES_FOR_A_STEP = 6e6;

  /** What the climb found, with its ε and the draws of its last run. */
  public record Outcome(Climbed climbed, double distance, Patterns draws) {}

  /** A network, and what a run showed of it. */
  private record Point(
      double[] parameters,
      double[] moments,
      double[] gradient,
      double squared,
      double noise,
      Patterns draws) {}

  private final Network start;
  private final Patterns data;
  private final FitSettings settings;
  private final int units;
  private final double[] moments;
  private final double[] ridge;
  private final SparseCovariance covariance;
  private final List<Fit.Step> steps = new ArrayList<>();
  private double sweeps;
  private double sweepsApart = 2;
  private double work;
  private double gain;
  private Temper temper = Temper.OFF;

  public SparseAscent(Network start, Patterns data, FitSettings settings) {
    this.start = start;
    this.data = data;
    this.settings = settings;
    units = data.units;
    moments = data.moments();
    ridge =
        IntStream.range(0, moments.length)
            .mapToDouble(k -> (k < units ? 1 : 1 + settings.l2()) / data.total())
            .toArray();
    covariance = new SparseCovariance(List.of(data), ridge, Double.POSITIVE_INFINITY);
    sweeps = data.total();
  }

  /** The rows as patterns, or null if they do not suit it. */
  public static @Nullable Patterns patternsOf(Network start, int[][] rows) {
    if (start.family() != Family.BINARY
        || start.hidden() > 0
        || Arrays.stream(rows).anyMatch(row -> ClampedRow.latentCount(row, 0) > 0)) {
      return null;
    }
    Patterns patterns = Patterns.of(rows, start.visible());
    return patterns.meanLength() <= LONGEST_ROWS
            && Arrays.stream(patterns.moments(), 0, start.visible()).average().orElse(0) <= BUSIEST
        ? patterns
        : null;
  }

  public Outcome run() {
    try (Workers workers = new Workers(settings.threads())) {
      Point here = independent(workers);
      Point best = here;
      double[] move =
          new Pseudolikelihood(data, settings.l2())
              .estimate(start.biases(), workers, settings.stopped());
      Dense.addScaled(move, -1, here.parameters);
      boolean checking = false;
      boolean foundMode = false;
      double boldness = 1;
      while (steps.size() < MOST_STEPS && work < MOST_WORK) {
        double[] parameters = here.parameters.clone();
        Dense.addScaled(parameters, 1, move);
        NetworkRun run =
            NetworkRun.of(
                Patterns.network(start, parameters),
                checking ? 2 * sweeps : sweeps,
                sweepsApart,
                checking && temper == Temper.OFF ? Temper.AUTO : temper,
                settings.seed() * MOST_STEPS + steps.size(),
                settings);
        if (run == null) {
          break;
        }
        work += run.work();
        Point there =
            measured(
                parameters,
                run.halves().stream().map(Patterns::moments).toList(),
                run.all(),
                workers);
        report(there);
        if (checking && there.squared < CONFIRMED && there.noise < 1 && !run.isSplit()) {
          return outcome(there, true, List.of());
        }
        if (checking) {
          foundMode |= there.squared > 4;
          temper = run.result().ladder().isEmpty() && !run.isSplit() ? temper : Temper.ON;
          best = there;
        }
        double slope = Dense.dot(here.gradient, move);
        double slopeThere = Dense.dot(there.gradient, move);
        if (!checking
            && slopeThere < -slope
            && there.squared + there.noise > 2 * (here.squared + here.noise)) {
          // The likelihood is concave, so its top along the move lies near where the slope's secant
          // is zero.
          double share = Math.max(0.3, slope / (slope - slopeThere));
          Arrays.setAll(move, scaledBy(share, move));
          boldness = Math.max(0.1, 0.6 * boldness);
          continue;
        }
        gain += (slope + slopeThere) / 2;
        here = there;
        best = here.squared + here.noise < best.squared + best.noise ? here : best;
        checking = !checking && here.squared < CLOSE && here.noise < 1;
        lengthen(here, run);
        move = checking ? new double[move.length] : newtonStep(here, boldness);
        boldness = Math.min(1, 1.3 * boldness);
      }
      return outcome(best, false, List.of(whyNot(best, foundMode)));
    }
  }

  private static IntToDoubleFunction scaledBy(double factor, double[] vector) {
    return k -> factor * vector[k];
  }

  /** Units with no couplings, whose moments need no run. */
  private Point independent(Workers workers) {
    double[] products = Arrays.copyOf(moments, moments.length);
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < i; j++) {
        products[Patterns.place(units, i, j)] = moments[i] * moments[j];
      }
    }
    return measured(Patterns.parameters(start), List.of(products, products), data, workers);
  }

  private Point measured(
      double[] parameters, List<double[]> halves, Patterns draws, Workers workers) {
    double[] mean =
        IntStream.range(0, moments.length)
            .mapToDouble(k -> (halves.get(0)[k] + halves.get(1)[k]) / 2)
            .toArray();
    double[] gradient =
        IntStream.range(0, moments.length)
            .mapToDouble(
                k ->
                    moments[k]
                        - mean[k]
                        - (k < units ? 0 : settings.l2() * parameters[k] / data.total()))
            .toArray();
    double[] error =
        IntStream.range(0, moments.length).mapToDouble(k -> halves.get(0)[k] - mean[k]).toArray();
    List<Double> sizes =
        workers.map(
            2,
            k -> {
              double[] vector = k == 0 ? gradient : error;
              return data.total()
                  / moments.length
                  * Dense.dot(vector, covariance.solve(vector, 0.01));
            });
    return new Point(
        parameters, mean, gradient, Math.max(0, sizes.get(0) - sizes.get(1)), sizes.get(1), draws);
  }

  private void report(Point point) {
    steps.add(
        new Fit.Step(
            steps.size() + 1,
            (long) sweeps,
            gain,
            point.squared * tolerance(),
            point.noise * tolerance()));
    settings.progress().accept(steps.get(steps.size() - 1));
  }

  /** The nats for each row that ε = 1 stands for. */
  private double tolerance() {
    return moments.length / (2 * data.total());
  }

  /** The next run's noise should be a small part of the distance that will then be left. */
  private void lengthen(Point point, NetworkRun run) {
    double wanted = Math.max(CLOSE, 0.1 * point.squared);
    sweeps =
        Math.min(
            LONGEST_RUN / NetworkRun.sweepCost(units),
            sweeps * Math.max(0.7, Math.min(3, point.noise / wanted)));
    sweepsApart =
        Math.max(
            Math.max(1, Math.min(run.autocorrelationTime() / 3, 10)),
            sweeps / (20 * data.total() + 1e5));
  }

  /**
   * A step that is mostly noise is taken in part, which averages the runs. No weight moves by more
   * than 1.
   */
  private double[] newtonStep(Point point, double boldness) {
    double[] step =
        new SparseCovariance(List.of(data, point.draws), ridge, PLACES_FOR_A_STEP)
            .solve(point.gradient, 0.01);
    double size =
        boldness * Math.max(0.3, Math.min(0.9, point.squared / (point.squared + point.noise)));
    return Arrays.stream(step).map(change -> Math.max(-1, Math.min(1, size * change))).toArray();
  }

  private String whyNot(Point best, boolean foundMode) {
    return settings.stopped().getAsBoolean()
        ? "The fit was stopped, and this is the closest network that it had measured."
        : foundMode || temper == Temper.ON
            ? "The network has a mode of bursts that short runs seldom visit, and its weight could"
                + " not be brought into line with the data. Fit fewer units, or use a larger"
                + " --l2."
            : best.noise > best.squared / 2
                ? "The network mixes too slowly for its moments to be measured as closely as the"
                    + " data's. Fit fewer units, or use a larger --l2."
                : "The steps stopped short of the data, since longer ones woke a mode of bursts."
                    + " Fit fewer units, or use a larger --l2.";
  }

  private Outcome outcome(Point point, boolean converged, List<String> notes) {
    if (steps.isEmpty()) {
      report(point);
    }
    return new Outcome(
        new Climbed(
            Patterns.network(start, point.parameters),
            converged,
            tolerance(),
            List.copyOf(steps),
            Patterns.triangle(units, moments),
            Patterns.triangle(units, point.moments),
            notes),
        Math.sqrt(converged ? point.squared : point.squared + point.noise),
        point.draws);
  }
}
