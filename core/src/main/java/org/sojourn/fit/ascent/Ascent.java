package org.sojourn.fit.ascent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.engine.Workers;
import org.sojourn.fit.FitSettings;
import org.sojourn.fit.Form;
import org.sojourn.kernel.arrays.Dense;

/**
 * Climbs the penalised likelihood by damped Newton steps.
 *
 * <p>A step's predicted gain is what remains. Where the gradient is estimated twice, what the two
 * agree on measures that gain, and what they differ by measures the Monte Carlo error. The climb
 * has converged when both have stayed within the tolerance for some steps, in which no weight was
 * still drifting.
 */
public final class Ascent {
  private static final int MOST_STEPS = 500;
  private static final int MOST_RUNAWAYS = 8;

  /** Past this damping a step is too short for its gain to show how near the top is. */
  private static final double LIGHT_DAMPING = 1e-3;

  private static final double MOST_DAMPING = 1e9;

  /** A sampled reading that keeps failing every step from it was itself wrong. */
  private static final int MOST_REFUSALS = 3;

  /**
   * A weight drifts if it moves this far in one direction, over all the steps that would be
   * averaged.
   */
  private static final double DRIFT = 0.4;

  /** A fresh reading of the answer must find less than this ε², by the last of so many tries. */
  private static final double CONFIRMED = 0.5;

  private static final int MOST_DOUBTS = 3;

  /** Why a climb ended. */
  public enum Ending {
    CONVERGED,
    STOPPED,
    RUNAWAY,
    STUCK,
    TOO_NOISY,
    TOO_SLOW,
    OTHER_MODES
  }

  /** One point of the learning curve, in nats for each row. */
  public record Step(int number, long sweeps, double gain, double remaining, double noise) {}

  /**
   * Where a climb ended.
   *
   * @param distance ε: how far the moments lie from the data's, in units of the data's sampling
   *     error
   */
  public record Climbed(
      double[] parameters,
      Source.Reading reading,
      Ending ending,
      List<Step> steps,
      double distance) {}

  /** A network, with its gradient and Newton's step along the centred statistics. */
  private record Point(
      double[] parameters,
      Source.Reading reading,
      double[] gradient,
      double[] newton,
      double remaining,
      double noise) {}

  private final Form form;
  private final Source source;
  private final Source.Gait gait;
  private final Workers workers;
  private final Deadline deadline;
  private final int rows;
  private final double penalty;
  private final List<Step> steps = new ArrayList<>();

  /** Where Newton's whole step led from each of the last points that were within the tolerance. */
  private final List<double[]> settled = new ArrayList<>();

  private double damping = 0.01;
  private double boldness = 1;
  private double gain;
  private int runaways;
  private int doubts;
  private double[] lastMove;

  public Ascent(Form form, Source source, int rows, FitSettings settings, Workers workers) {
    this.form = form;
    this.source = source;
    this.rows = rows;
    this.workers = workers;
    gait = source.gait();
    deadline = settings.deadline();
    penalty = settings.l2() / rows;
    lastMove = new double[form.size()];
  }

  /** The start is read whatever the deadline. */
  public Climbed run(double[] start, Consumer<Step> progress) {
    Point here = solved(start, source.read(start, Deadline.none()));
    Point stable = here;
    try {
      while (true) {
        steps.add(
            new Step(steps.size() + 1, here.reading.sweeps(), gain, here.remaining, here.noise));
        progress.accept(steps.get(steps.size() - 1));
        stable = here.reading.runawayWeight() > Runaway.HEAVY / 100 ? stable : here;
        deadline.check();
        if (here.reading.runawayWeight() > Runaway.HEAVY && ++runaways == MOST_RUNAWAYS) {
          return ended(stable, Ending.RUNAWAY);
        }
        if (hasSettled(here)) {
          double[] answer = mean(averaged());
          Source.Reading fresh = source.confirm(answer, deadline);
          if (fresh == null) {
            return ended(here, Ending.OTHER_MODES);
          }
          Point top = solved(answer, fresh);
          deadline.check();
          if (squaredDistance(top.remaining + top.noise / 2) < CONFIRMED) {
            return ended(top, Ending.CONVERGED);
          }
          if (++doubts == MOST_DOUBTS) {
            return ended(top, Ending.OTHER_MODES);
          }
          // The readings have missed something rare.
          settled.clear();
          source.sharpen(Double.POSITIVE_INFINITY, true);
          here = top;
        }
        double wanted = Math.max(gait.tolerance(), here.remaining / 8);
        if (!source.sharpen(here.noise / wanted, wanted == gait.tolerance())
            || steps.size() == MOST_STEPS) {
          return ended(here, here.noise > here.remaining / 2 ? Ending.TOO_NOISY : Ending.TOO_SLOW);
        }
        Point next = next(here);
        if (next == null) {
          return ended(here, Ending.STUCK);
        }
        here = next;
      }
    } catch (Deadline.Passed passed) {
      return ended(here.reading.runawayWeight() > Runaway.HEAVY ? stable : here, Ending.STOPPED);
    }
  }

  /** Takes ever more careful steps until one gains. Null if none does. */
  private @Nullable Point next(Point from) {
    Point here = from;
    for (int refusals = 0; damping < MOST_DAMPING; refusals++) {
      double[] move = move(here);
      double[] parameters = plus(here.parameters, move);
      Source.Reading there = source.read(parameters, deadline);
      deadline.check();

      double gained = gained(here, parameters, there, move);
      if (gained >= -(1e-3 * gait.tolerance() + 2 * here.noise)
          || (there.sweeps() > 0 && refusals >= MOST_REFUSALS)) {
        gain += gained;
        lastMove = move;
        boldness = Math.min(1, 1.3 * boldness);
        damping = Math.max(1e-9, damping / 5);
        Point point = solved(parameters, there);
        deadline.check();
        return point;
      }
      source.retreat();
      settled.clear();
      Arrays.fill(lastMove, 0);
      boldness = Math.max(0.02, boldness / 2);
      damping = Math.max(LIGHT_DAMPING, 5 * damping);
      here = solved(here.parameters, here.reading);
    }
    return null;
  }

  /** A step may move the distribution by half a nat, and no centred parameter by more than 1. */
  private double[] move(Point here) {
    double size = Math.min(gait.size(), 1 / Math.sqrt(Dense.dot(here.gradient, here.newton)));
    double[] move = change(here, size, boldness);
    if (size == gait.size() && slope(here.parameters, here.reading, lastMove) > 0) {
      Dense.addScaled(move, gait.momentum(), lastMove);
    }
    return move;
  }

  /**
   * An exact step keeps its direction. A sampled one is cut where it is long, since that may be
   * noise.
   */
  private static double[] change(Point here, double size, double longest) {
    double largest = Arrays.stream(here.newton).map(Math::abs).max().orElseThrow();
    double share = here.reading.sweeps() > 0 ? size : Math.min(size, 1 / largest);
    return here.reading
        .curvature()
        .uncentred(
            Arrays.stream(here.newton)
                .map(step -> longest * Math.max(-1, Math.min(1, share * step)))
                .toArray());
  }

  private static double[] plus(double[] parameters, double[] change) {
    double[] sum = parameters.clone();
    Dense.addScaled(sum, 1, change);
    return sum;
  }

  /**
   * Without a likelihood it is by the trapezium rule, less the noise from which the move was
   * chosen.
   */
  private double gained(Point here, double[] parameters, Source.Reading there, double[] move) {
    return Double.isNaN(there.logLikelihood())
        ? (slope(here.parameters, here.reading, move) + slope(parameters, there, move)) / 2
            - boldness * gait.size() * here.noise
        : there.logLikelihood()
            - here.reading.logLikelihood()
            - (cost(parameters) - cost(here.parameters));
  }

  private double cost(double[] parameters) {
    return penalty
        / 2
        * Arrays.stream(parameters).skip(form.units()).map(weight -> weight * weight).sum();
  }

  private double slope(double[] parameters, Source.Reading reading, double[] move) {
    return Dense.dot(mean(gradients(parameters, reading)), move);
  }

  private List<double[]> gradients(double[] parameters, Source.Reading reading) {
    return reading.gaps().stream()
        .map(
            gap ->
                IntStream.range(0, gap.length)
                    .mapToDouble(k -> gap[k] - (k < form.units() ? 0 : penalty * parameters[k]))
                    .toArray())
        .toList();
  }

  private Point solved(double[] parameters, Source.Reading reading) {
    Curvature curvature = reading.curvature();
    List<double[]> gradients =
        gradients(parameters, reading).stream().map(curvature::centred).toList();
    List<double[]> newton =
        workers.map(gradients.size(), k -> curvature.solve(gradients.get(k), damping, deadline));
    double[] gradient = mean(gradients);
    if (newton.stream().anyMatch(Objects::isNull)) {
      // Hidden units make the likelihood curve upward in places.
      damping *= 5;
      return damping < MOST_DAMPING
          ? solved(parameters, reading)
          : new Point(parameters, reading, gradient, new double[form.size()], Double.MAX_VALUE, 0);
    }
    int other = gradients.size() - 1;
    double[] step = mean(newton);
    double whole = Dense.dot(gradient, step) / 2;
    double agreed =
        (Dense.dot(gradients.get(0), newton.get(other))
                + Dense.dot(gradients.get(other), newton.get(0)))
            / 4;
    return new Point(
        parameters,
        reading,
        gradient,
        step,
        curvature.shrinkage() * Math.max(0, agreed),
        curvature.shrinkage() * Math.max(0, whole - agreed));
  }

  private boolean hasSettled(Point here) {
    double allowed = (settled.isEmpty() ? 2 : 4) * gait.tolerance();
    if (Math.max(here.remaining * Math.max(1, damping / LIGHT_DAMPING), here.noise) > allowed) {
      settled.clear();
      return false;
    }
    settled.add(plus(here.parameters, change(here, 1, 1)));
    return settled.size() >= gait.settling()
        && IntStream.range(form.units(), form.size()).noneMatch(k -> drifts(here, k));
  }

  /**
   * The weight of two units that never fire together gains little, yet may be far from its best.
   */
  private boolean drifts(Point here, int weight) {
    double[] path = averaged().stream().mapToDouble(parameters -> parameters[weight]).toArray();
    double moved = path[path.length - 1] - path[0];
    return Math.abs(moved) > DRIFT
        && Math.abs(here.newton[weight]) > DRIFT / 2
        && rows * here.gradient[weight] * Math.signum(moved) > 0.01
        && IntStream.range(1, path.length).allMatch(k -> (path[k] - path[k - 1]) * moved > 0);
  }

  private List<double[]> averaged() {
    return settled.subList(settled.size() - gait.averaged(), settled.size());
  }

  /** A second recording would leave half a nat to gain for each parameter. */
  private double squaredDistance(double nats) {
    return 2 * rows * nats / form.size();
  }

  private Climbed ended(Point point, Ending ending) {
    return new Climbed(
        point.parameters,
        point.reading,
        ending,
        List.copyOf(steps),
        Math.sqrt(
            squaredDistance(point.remaining + (ending == Ending.CONVERGED ? 0 : point.noise))));
  }

  static double[] mean(List<double[]> vectors) {
    double[] mean = new double[vectors.get(0).length];
    vectors.forEach(vector -> Dense.addScaled(mean, 1.0 / vectors.size(), vector));
    return mean;
  }
}
