package org.sojourn.fit.check;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.engine.Workers;
import org.sojourn.fit.ClampedRow;
import org.sojourn.fit.Conditionals;
import org.sojourn.fit.FitSettings;
import org.sojourn.fit.Form;
import org.sojourn.fit.Pattern;
import org.sojourn.fit.Patterns;
import org.sojourn.fit.ascent.Ascent;
import org.sojourn.fit.ascent.Source;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.covariance.Scatter;

/**
 * The information in the data about a sampled network's parameters, whose inverse gives their
 * errors. It is the covariance of the statistics under the network, less what missing cells leave
 * unknown (Louis, 1982).
 *
 * <p>Past {@link #MOST_PARAMETERS}, each unit's parameters take the information in its own
 * conditional distribution, which is a little less.
 */
public final class Information {
  private static final int MOST_PARAMETERS = 1000;

  /** Rough nanoseconds that filling the matrices may take. */
  private static final double WORK = 2.5e9;

  /** A statistic that was drawn fewer times than this takes its size from the reading's moments. */
  private static final int RARE = 200;

  private static final int ROW_SWEEPS = 64;

  private final Form form;
  private final double[] parameters;
  private final Density density;
  private final int[][] rows;
  private final Source.Reading reading;
  private final double l2;
  private final Randomness random;
  private final Deadline deadline;
  private final double work;

  /** For each unit, the rows that hold it. */
  private final BitSet[] seen;

  public Information(
      Form form, Ascent.Climbed top, int[][] rows, FitSettings settings, Deadline deadline) {
    this.form = form;
    this.rows = rows;
    this.deadline = deadline;
    parameters = top.parameters();
    reading = top.reading();
    l2 = settings.l2();
    random = settings.errorStream();
    density = form.target(parameters).density();
    work = Math.min(WORK, 2e8 * (deadline.seconds() - deadline.elapsed()));
    seen = Stream.generate(BitSet::new).limit(form.units()).toArray(BitSet[]::new);
    for (int r = 0; r < rows.length; r++) {
      for (int unit = 0; unit < rows[r].length; unit++) {
        seen[unit].set(r, rows[r][unit] >= 0);
      }
    }
  }

  public Errors errors(Workers workers) {
    // Nothing can interrupt the inversion of a matrix.
    double inverting = (form.hidden() > 0 ? 2e-8 : 4e-9) * Math.pow(form.size(), 3);
    return form.size() <= MOST_PARAMETERS && deadline.elapsed() + inverting < deadline.seconds()
        ? jointly()
        : byUnit(workers);
  }

  /** As many of the draws as the work allows, if each costs this many passes over its pairs. */
  private List<Pattern> draws(double passes) {
    Patterns all = reading.draws();
    return all.thinned(
        Math.max(1, Math.min(all.total() / 8.0 / form.units(), passes * all.cost() / work)));
  }

  private double[] statistics(IntToDoubleFunction values) {
    double[] statistics = new double[form.size()];
    form.addStatistics(statistics, 1, values);
    return statistics;
  }

  private double[] statistics(int[] state) {
    return statistics(unit -> state[unit]);
  }

  private Errors jointly() {
    int size = form.size();
    List<Pattern> draws = draws(size / 3.0);
    double[][] free = covariance(draws);
    int affordable = (int) Math.min(40_000, 8 * work / size / size);
    // With hidden units, Louis's difference is mostly noise.
    double[][] unknown = form.hidden() > 0 ? null : leftUnknown(affordable);
    DMatrixRMaj information =
        unknown == null ? null : matrix((i, j) -> rows.length * free[i][j] - unknown[i][j], size);
    boolean complete =
        Arrays.stream(seen).allMatch(holding -> holding.cardinality() == rows.length);
    if (information == null
        || (!complete && Errors.inverse(information, k -> k < form.units() ? 0 : l2) == null)) {
      information = ofRowScores(affordable);
    }
    deadline.check();
    Errors errors = Errors.jointly(form, information, information, l2);
    for (int i = 0; i < form.units() - form.hidden(); i++) {
      for (int j = 0; j < form.weightsOf(i); j++) {
        // Noise in the draws can pass for information, but only rows that hold both units tell of
        // their weight.
        int at = form.place(i, j);
        double least = inRowsThatHold(i, j, 1 / Math.sqrt(rows.length * free[at][at] + l2 + 1e-8));
        errors.parameters()[at] =
            Math.max(errors.parameters()[at], Math.min(least, 1 / Math.sqrt(l2)));
      }
    }
    return errors;
  }

  /** The lower triangle of the statistics' covariance. */
  private double[][] covariance(List<Pattern> draws) {
    double[][] sums = Form.triangle(form.size());
    double[] means = new double[sums.length];
    double[] counts = new double[form.units()];
    double mass = draws.stream().mapToDouble(Pattern::share).sum();
    for (Pattern draw : draws) {
      deadline.check();
      draw.spread(counts);
      double[] statistics = statistics(unit -> counts[unit]);
      Dense.addOuter(sums, draw.share() / mass, statistics);
      Dense.addScaled(means, draw.share() / mass, statistics);
    }
    Dense.addOuter(sums, -1, means);
    double rare = RARE * draws.stream().mapToDouble(Pattern::share).min().orElseThrow();
    double[] scales = new double[means.length];
    for (int a = 0; a < means.length; a++) {
      double moment = Math.max(0, reading.free()[a]);
      scales[a] =
          means[a] > 0 && sums[a][a] < rare && means[a] < rare ? Math.sqrt(moment / means[a]) : 1;
      for (int b = 0; b <= a; b++) {
        sums[a][b] *= scales[a] * scales[b];
      }
      sums[a][a] += means[a] > 0 ? 0 : moment;
    }
    return sums;
  }

  /**
   * An error for all the rows, turned into one for the rows that hold both units. NaN if none does.
   */
  private double inRowsThatHold(int one, int other, double error) {
    BitSet both = seen[one].get(0, rows.length);
    both.and(seen[other]);
    return both.isEmpty()
        ? Double.NaN
        : error * Math.sqrt((double) rows.length / both.cardinality());
  }

  private interface Entries {
    double at(int i, int j);
  }

  /** The summed covariance of the statistics within the rows, from about so many draws. */
  private double[][] leftUnknown(int draws) {
    int[][] incomplete =
        Arrays.stream(rows).filter(row -> ClampedRow.latentCount(row, 0) > 0).toArray(int[][]::new);
    int[][] tried = Patterns.evenly(incomplete, 1 + draws / 4.0);
    int pairs = Math.min(ROW_SWEEPS, 1 + draws / Math.max(1, tried.length));
    double[][] unknown = Form.triangle(form.size());
    for (int[] row : tried) {
      Supplier<int[]> filled = completions(row);
      for (int pair = 0; pair < pairs; pair++) {
        // Half the square of the gap between two draws has the covariance as its mean.
        double[] gap = statistics(filled.get());
        Dense.addScaled(gap, -1, statistics(filled.get()));
        Dense.addOuter(unknown, 0.5 * incomplete.length / tried.length / pairs, gap);
      }
    }
    return unknown;
  }

  /**
   * The covariance of the rows' scores, which has the same expectation. Each score is found twice,
   * and the difference of the two shows the noise. That is taken off, and a direction that is left
   * with no more than noise could give has no information.
   */
  private DMatrixRMaj ofRowScores(int most) {
    int size = form.size();
    Scatter scores = new Scatter(size);
    Scatter noise = new Scatter(size);
    int[][] tried = Patterns.evenly(rows, 1 + most);
    for (int[] row : tried) {
      Supplier<int[]> filled = completions(row);
      double[] mean = new double[size];
      double[] gap = new double[size];
      for (int draw = 0; draw < 2 * ROW_SWEEPS; draw++) {
        double[] statistics = statistics(filled.get());
        Dense.addScaled(mean, 0.5 / ROW_SWEEPS, statistics);
        Dense.addScaled(gap, (draw < ROW_SWEEPS ? 0.5 : -0.5) / ROW_SWEEPS, statistics);
      }
      scores.add(mean, 1);
      noise.add(gap, 1);
    }
    var eigen = DecompositionFactory_DDRM.eig(size, true, true);
    DMatrixRMaj kept = new DMatrixRMaj(size, size);
    DMatrixRMaj noises = matrix((i, j) -> rows.length * noise.covariance(i, j), size);
    boolean found =
        eigen.decompose(
            matrix(
                (i, j) -> rows.length * (scores.covariance(i, j) - noise.covariance(i, j)), size));
    for (int k = 0; found && k < size; k++) {
      DMatrixRMaj direction = requireNonNull(eigen.getEigenVector(k));
      double value = eigen.getEigenvalue(k).real;
      if (value
          > 6
              * Math.sqrt((double) size / tried.length)
              * VectorVectorMult_DDRM.innerProdA(direction, noises, direction)) {
        CommonOps_DDRM.multAddTransB(value, direction, direction, kept);
      }
    }
    return kept;
  }

  /** Draws of a whole state given a row, in one array. */
  private Supplier<int[]> completions(int[] row) {
    deadline.check();
    int[] state = ClampedRow.startAt(row, form.units());
    if (ClampedRow.latentCount(row, form.hidden()) == 0) {
      return () -> state;
    }
    ClampedRow clamped = new ClampedRow(density, row);
    int[] counts = new int[clamped.latent.length];
    Sampler sampler = clamped.start(counts, random);
    Trajectory discarded = Trajectory.discarded();
    sampler.advance(ROW_SWEEPS / 4, discarded);
    return () -> {
      sampler.advance(3, discarded);
      IntStream.range(0, counts.length).forEach(k -> state[clamped.latent[k]] = counts[k]);
      return state;
    };
  }

  private static DMatrixRMaj matrix(Entries lower, int size) {
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.set(i, j, lower.at(i, j));
        matrix.set(j, i, matrix.get(i, j));
      }
    }
    return matrix;
  }

  private Errors byUnit(Workers workers) {
    int units = form.units();
    List<Pattern> draws = draws(2.0 * units);
    List<Errors> own = workers.map(units, unit -> ofUnit(unit, draws));
    Errors errors = Errors.unknown(form);
    for (int i = 0; i < units; i++) {
      errors.parameters()[i] = inRowsThatHold(i, i, own.get(i).parameters()[units]);
      errors.spinFields()[i] = inRowsThatHold(i, i, own.get(i).spinFields()[0]);
      for (int j = 0; j < form.weightsOf(i); j++) {
        errors.parameters()[form.place(i, j)] =
            inRowsThatHold(i, j, Math.min(own.get(i).parameters()[j], own.get(j).parameters()[i]));
      }
    }
    return errors;
  }

  /** The errors of a unit's weight to each unit, and then of its bias. */
  private Errors ofUnit(int unit, List<Pattern> draws) {
    deadline.check();
    int units = form.units();
    Conditionals conditionals = new Conditionals(form, parameters);
    double[][] sums = Form.triangle(units);
    double[] scratch = new double[units];
    // The covariances of y and of q = y(y − 1)/2 with each weight's statistic, and then with y.
    double[] ofCount = new double[units + 1];
    double[] ofOwn = new double[units + 1];
    double ownVariance = form.isBinary() ? 1 : 0;
    // The inverse of a covariance from few draws is too large by this factor.
    double scale =
        rows.length
            / Math.max(0.5, 1 - (double) units / draws.size())
            / draws.stream().mapToDouble(Pattern::share).sum();
    for (Pattern draw : draws) {
      double[] moments = new double[6];
      for (int y =
              conditionals.weigh(
                      unit, conditionals.biases[unit] + draw.dot(conditionals.couplings[unit]))
                  - 1;
          y >= 0;
          y--) {
        double q = y * (y - 1) / 2.0;
        Dense.addScaled(
            moments, conditionals.weights[y], new double[] {1, y, q, y * y, y * q, q * q});
      }
      double share = scale * draw.share() / moments[0];
      double variance = share * (moments[3] - moments[1] * moments[1] / moments[0]);
      double covariance = share * (moments[4] - moments[1] * moments[2] / moments[0]);
      ownVariance += share * (moments[5] - moments[2] * moments[2] / moments[0]);
      draw.addProducts(sums, variance, scratch);
      draw.addTo(ofCount, variance);
      draw.addTo(ofOwn, covariance);
      ofCount[units] += variance;
      ofOwn[units] += covariance;
    }
    ofOwn[unit] = ownVariance;
    DMatrixRMaj information =
        matrix(
            (i, j) ->
                i == unit ? ofOwn[j] : j == unit ? ofOwn[i] : i == units ? ofCount[j] : sums[i][j],
            units + 1);
    int[] field =
        IntStream.concat(IntStream.of(units), IntStream.range(0, units).filter(j -> j != unit))
            .toArray();
    return Errors.of(information, information, k -> k == units ? 0 : l2, new int[][] {field});
  }
}
