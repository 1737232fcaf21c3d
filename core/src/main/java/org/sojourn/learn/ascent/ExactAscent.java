package org.sojourn.learn.ascent;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.learn.Fit;
import org.sojourn.learn.Network;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.learn.start.Patterns;

/**
 * Climbs an {@link Enumeration}'s penalised likelihood by Newton's method, damped as Levenberg and
 * Marquardt did wherever a step fails.
 */
public record ExactAscent(Enumeration all, Network start, FitSettings settings) {
  private static final int MOST_STEPS = 500;

  /**
   * The nats, over the whole data, that may be left to gain. The data cannot tell networks apart
   * that differ by much less than 1.
   */
  private static final double TOLERANCE = 1e-4;

  private static final String EXACT =
      "The fit summed over all the states, so it has no Monte Carlo error.";
  private static final String STUCK =
      "No step from this network raised the likelihood, though its top had not been shown to be"
          + " here. Try a larger --l2.";

  public Climbed run() {
    double[] parameters = Patterns.parameters(start);
    int units = start.biases().length;
    int size = parameters.length;
    Enumeration.Evaluation here = all.evaluate(parameters, true);
    double first = objective(here, parameters);
    double damping = 0.01;
    boolean converged = false;
    boolean stuck = false;
    List<Fit.Step> steps = new ArrayList<>();
    while (!converged
        && !stuck
        && steps.size() < MOST_STEPS
        && (steps.isEmpty() || !settings.stopped().getAsBoolean())) {
      double[] gradient = new double[size];
      for (int k = 0; k < size; k++) {
        gradient[k] =
            all.total() * (here.clamped()[k] - here.free()[k])
                - (k < units ? 0 : settings.l2() * parameters[k]);
      }
      double[] move = null;
      double gain = 0;
      for (; move == null && damping < 1e9; damping *= move == null ? 5 : 0.2) {
        double[] tried = solve(here, gradient, damping);
        if (tried != null) {
          double[] next = parameters.clone();
          Dense.addScaled(next, 1, tried);
          gain = objective(all.evaluate(next, false), next) - objective(here, parameters);
          move = gain >= -1e-3 * TOLERANCE ? tried : null;
        }
      }
      if (move != null) {
        Dense.addScaled(parameters, 1, move);
        here = all.evaluate(parameters, true);
      }
      // A heavily damped step gains little wherever it starts, so it shows nothing unless the slope
      // is flat too.
      converged =
          move != null
              && gain < TOLERANCE
              && (damping < 1e-3
                  || (gain < 1e-3 * TOLERANCE && leftToGain(here, gradient) < TOLERANCE));
      stuck = move == null;
      damping = Math.max(damping, 1e-9);
      steps.add(
          new Fit.Step(
              steps.size() + 1,
              0,
              (objective(here, parameters) - first) / all.total(),
              Math.max(0, gain) / all.total(),
              0));
      settings.progress().accept(steps.get(steps.size() - 1));
    }
    return new Climbed(
        Patterns.network(start, parameters),
        converged,
        TOLERANCE / all.total(),
        List.copyOf(steps),
        Patterns.triangle(units, here.clamped()),
        Patterns.triangle(units, here.free()),
        stuck ? List.of(EXACT, STUCK) : List.of(EXACT));
  }

  /** What moving each parameter alone would gain, were the statistics independent. */
  private double leftToGain(Enumeration.Evaluation here, double[] gradient) {
    return IntStream.range(0, gradient.length)
        .mapToDouble(k -> gradient[k] * gradient[k] / (2 * scale(here, k)))
        .sum();
  }

  /** Roughly the curvature along one parameter. */
  private double scale(Enumeration.Evaluation here, int parameter) {
    return 1 + all.total() * here.free()[parameter] * (1 - here.free()[parameter]);
  }

  private double objective(Enumeration.Evaluation evaluation, double[] parameters) {
    return evaluation.logLikelihood()
        - settings.l2()
            / 2
            * Arrays.stream(parameters)
                .skip(start.biases().length)
                .map(weight -> weight * weight)
                .sum();
  }

  /**
   * Null unless the damped information is positive definite, and the step is of a believable size.
   */
  private double @Nullable [] solve(
      Enumeration.Evaluation here, double[] gradient, double damping) {
    DMatrixRMaj matrix = requireNonNull(here.information()).copy();
    for (int k = 0; k < gradient.length; k++) {
      matrix.add(k, k, (k < start.biases().length ? 0 : settings.l2()) + damping * scale(here, k));
    }
    DMatrixRMaj move = new DMatrixRMaj(gradient.length, 1);
    return CommonOps_DDRM.solveSPD(
                matrix, DMatrixRMaj.wrap(gradient.length, 1, gradient.clone()), move)
            && CommonOps_DDRM.elementMaxAbs(move) < 5
        ? move.getData()
        : null;
  }
}
