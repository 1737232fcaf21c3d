package org.sojourn.learn.ascent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sojourn.density.Density;
import org.sojourn.engine.Workers;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.learn.Family;
import org.sojourn.learn.Fit;
import org.sojourn.learn.Network;
import org.sojourn.learn.start.FitSettings;

/**
 * Climbs the likelihood by damped Newton steps on sampled gradients.
 *
 * <p>Two samplers estimate each gradient independently. What they agree on measures the gain that
 * remains, and what they differ by measures the Monte Carlo error. The sweeps grow whenever error
 * hides the gain. The fit ends once both stay below a tolerance, and averages those last steps.
 */
public final class Ascent {
  /**
   * A change of the parameters, centred on some means.
   *
   * @param slope of the likelihood along it, at its start
   * @param noise the part of half that slope which was its own noise, since it was chosen from it
   */
  private record Move(double[][] step, double[] centre, double slope, double noise) {
    Move times(double factor) {
      return new Move(Triangle.scaled(factor, step), centre, factor * slope, factor * noise);
    }
  }

  private static final int ESTIMATES = 2;

  private static final int MAX_STEPS = 400;
  private static final int MAX_OVERSHOOTS = 40;
  private static final int MAX_RUNAWAYS = 12;
  private static final String RUNAWAY_NOTE =
      "Any stronger couplings would create a runaway mode of high activity that the data never"
          + " show, so the fit stopped at the last stable network, whose correlations are weaker"
          + " than the data's.";
  private static final int AVERAGED_STEPS = 6;
  private static final int MAX_STEPS_AT_MOST_SWEEPS = 20;
  private static final int FIRST_SWEEPS = 4000;
  private static final int STATES = 6000;
  private static final double STEP_SIZE = 0.7;
  private static final double STEEP_FALL = 4;
  private static final double RETREAT = 0.25;
  private static final double SMALLEST_BOLDNESS = 0.02;

  /**
   * The Fisher information overstates the curvature along hidden units, which momentum makes up
   * for.
   */
  private static final double HIDDEN_MOMENTUM = 0.8;

  private final FitSettings options;
  private final int[][] rows;
  private final int units;
  private final boolean hasDiagonal;
  private final double penalty;
  private final double tolerance;
  private final long mostSweeps;
  private final List<Fit.Step> steps = new ArrayList<>();
  private Network network;
  private Move last;

  private double boldness = 1;
  private double[][] clamped = new double[0][];
  private double[][] free = new double[0][];

  /** Summed along the path by the trapezium rule. */
  private double gain;

  public Ascent(Network start, int[][] rows, FitSettings options) {
    this.options = options;
    this.rows = rows;
    network = start;
    units = start.biases().length;
    hasDiagonal = start.family() == Family.COUNTS;
    penalty = options.l2() / rows.length;
    // The data's own sampling error costs parameters/(2·rows) nats a row; allow a fifth of that
    // to a step, which averaging then cuts to under a tenth.
    double parameters = units * (units + (hasDiagonal ? 3 : 1)) / 2.0;
    tolerance = parameters * Math.min(0.1 / rows.length, 1e-5);
    mostSweeps = Math.max(100L * rows.length, 40_000_000 / (units + 20));
    last = new Move(Triangle.zeros(units), new double[units], 0, 0);
  }

  public Climbed run() {
    try (Workers workers = new Workers(Math.min(ESTIMATES, options.threads()))) {
      List<MomentSampler> samplers =
          workers.map(ESTIMATES, r -> new MomentSampler(network, rows, options.gradientStream(r)));
      List<Network> settled = new ArrayList<>();
      long sweeps = FIRST_SWEEPS;
      Runaway runaway = new Runaway(network, rows, options.runawayStream());
      int stepsAtMost = 0;
      int runaways = 0;
      int overshoots = 0;
      while (true) {
        Density density = network.target().density();
        if (!steps.isEmpty() && runaway.existsIn(density)) {
          retreat();
          if (++runaways == MAX_RUNAWAYS) {
            return unconverged(moved(last.times(-1)), List.of(RUNAWAY_NOTE));
          }
          continue;
        }
        long now = sweeps;
        List<MomentSampler.Sample> samples =
            workers.map(ESTIMATES, r -> samplers.get(r).sample(density, now, STATES));
        double slope = slopeAlongLastMove(samples);
        // A move can wake a distant mode that the Fisher information of the old states knew nothing
        // of.
        if (!(slope > -STEEP_FALL * (last.slope + tolerance))) {
          retreat();
          if (++overshoots == MAX_OVERSHOOTS) {
            return unconverged(network, List.of());
          }
          samplers.forEach(MomentSampler::restartFreeChains);
          settled.clear();
          continue;
        }
        gain += (last.slope + slope) / 2 - last.noise;
        clamped = Triangle.combine(0.5, samples.get(0).clamped(), 0.5, samples.get(1).clamped());
        free = Triangle.combine(0.5, samples.get(0).free(), 0.5, samples.get(1).free());
        Fit.Step step = climb(samples, free[units], sweeps, workers);
        steps.add(step);
        options.progress().accept(step);
        if (Math.max(step.remaining(), step.noise()) > (settled.isEmpty() ? 2 : 4) * tolerance) {
          settled.clear();
        } else {
          settled.add(network);
        }
        if (step.noise() > 1.5 * tolerance && step.remaining() < 2 * step.noise()) {
          sweeps = Math.min(mostSweeps, (long) (sweeps * Math.min(3, step.noise() / tolerance)));
        }
        stepsAtMost += now == mostSweeps ? 1 : 0;
        if (settled.size() == AVERAGED_STEPS * (network.hidden() > 0 ? 4 : 1)) {
          return new Climbed(
              average(settled.subList(settled.size() - AVERAGED_STEPS, settled.size())),
              true,
              tolerance,
              List.copyOf(steps),
              clamped,
              free,
              List.of());
        }
        if (options.stopped().getAsBoolean()
            || steps.size() == MAX_STEPS
            || (stepsAtMost > MAX_STEPS_AT_MOST_SWEEPS && settled.isEmpty())) {
          return unconverged(network, List.of());
        }
      }
    }
  }

  private Climbed unconverged(Network last, List<String> notes) {
    return new Climbed(last, false, tolerance, List.copyOf(steps), clamped, free, notes);
  }

  private double slopeAlongLastMove(List<MomentSampler.Sample> samples) {
    return samples.stream()
        .mapToDouble(sample -> Triangle.dot(gradient(sample, last.centre), last.step))
        .average()
        .orElse(0);
  }

  /** Takes most of the last move back. */
  private void retreat() {
    network = moved(last.times(RETREAT - 1));
    last = last.times(RETREAT);
    boldness = Math.max(SMALLEST_BOLDNESS, boldness / 2);
  }

  private Fit.Step climb(
      List<MomentSampler.Sample> samples, double[] centre, long sweeps, Workers workers) {
    Curvature curvature =
        new Curvature(
            samples.stream().flatMap(sample -> sample.states().stream()).toList(),
            centre,
            clamped,
            hasDiagonal,
            penalty);
    List<double[][]> gradients = samples.stream().map(sample -> gradient(sample, centre)).toList();
    List<double[][]> newton = workers.map(ESTIMATES, r -> curvature.solve(gradients.get(r)));
    double agreed =
        Triangle.dot(gradients.get(0), newton.get(1))
            + Triangle.dot(gradients.get(1), newton.get(0));
    double own =
        Triangle.dot(gradients.get(0), newton.get(0))
            + Triangle.dot(gradients.get(1), newton.get(1));
    double[][] gradient = Triangle.combine(0.5, gradients.get(0), 0.5, gradients.get(1));
    double[][] direction = Triangle.combine(0.5, newton.get(0), 0.5, newton.get(1));

    Fit.Step step =
        new Fit.Step(
            steps.size() + 1,
            sweeps,
            gain,
            Math.max(0, agreed / 4),
            Math.max(0, (own - agreed) / 8));
    // A step may move the distribution by half a nat, and no parameter by more than 1.
    double largest =
        Arrays.stream(direction).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    double size =
        Math.min(STEP_SIZE, 1 / Math.max(largest, Math.sqrt(Math.max(0, own + agreed) / 4)));
    boolean coasts =
        network.hidden() > 0 && size == STEP_SIZE && Triangle.dot(gradient, last.step) > 0;
    double[][] move =
        Triangle.combine(boldness * size, direction, coasts ? HIDDEN_MOMENTUM : 0, last.step);
    last = new Move(move, centre, Triangle.dot(gradient, move), boldness * size * step.noise());
    boldness = Math.min(1, 1.2 * boldness);
    network = moved(last);
    return step;
  }

  /** Clamped less free, less the penalty's pull, for the statistics centred on the free means. */
  private double[][] gradient(MomentSampler.Sample sample, double[] centre) {
    double[][] gradient =
        Triangle.combine(
            1,
            Triangle.centred(sample.clamped(), centre),
            -1,
            Triangle.centred(sample.free(), centre));
    for (int i = 0; i < units; i++) {
      Dense.addScaled(gradient[i], -penalty, network.weights()[i], i);
      gradient[i][i] = hasDiagonal ? gradient[i][i] - 2 * penalty * network.weights()[i][i] : 0;
    }
    return gradient;
  }

  /** Expands a centred step into weights and biases, given that Wᵢᵢ multiplies yᵢ(yᵢ − 1)/2. */
  private Network moved(Move move) {
    double[][] step = move.step;
    double[][] weights = new double[units][units];
    double[] biases = new double[units];
    for (int i = 0; i < units; i++) {
      biases[i] = network.biases()[i] + step[units][i] + step[i][i];
      for (int j = 0; j < units; j++) {
        double change = (i == j ? 2 : 1) * step[Math.max(i, j)][Math.min(i, j)];
        weights[i][j] = network.weights()[i][j] + change;
        biases[i] -= change * move.centre[j];
      }
    }
    return with(weights, biases);
  }

  private Network average(List<Network> networks) {
    double[][] weights = new double[units][units];
    double[] biases = new double[units];
    for (Network one : networks) {
      Dense.addScaled(biases, 1.0 / networks.size(), one.biases());
      Triangle.add(weights, 1.0 / networks.size(), one.weights());
    }
    return with(weights, biases);
  }

  private Network with(double[][] weights, double[] biases) {
    return new Network(
        network.family(),
        network.labels(),
        weights,
        biases,
        network.hidden(),
        network.a0(),
        network.a1());
  }
}
