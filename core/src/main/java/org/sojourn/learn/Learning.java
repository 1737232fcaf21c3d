package org.sojourn.learn;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.sojourn.Internal;
import org.sojourn.learn.ascent.Ascent;
import org.sojourn.learn.ascent.Climbed;
import org.sojourn.learn.ascent.Enumeration;
import org.sojourn.learn.ascent.ExactAscent;
import org.sojourn.learn.ascent.SparseAscent;
import org.sojourn.learn.check.Errors;
import org.sojourn.learn.check.FreshRun;
import org.sojourn.learn.check.Histograms;
import org.sojourn.learn.check.Inference;
import org.sojourn.learn.check.Information;
import org.sojourn.learn.check.JointTables;
import org.sojourn.learn.start.Columns;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.learn.start.Patterns;

/**
 * Fits networks to rows of counts, and infers what the rows leave out. See {@link Network#MISSING}.
 */
public final class Learning {
  /** The most units that can be fitted, hidden ones included. */
  @Internal public static final int MAX_UNITS = 512;

  private static final int CHECK_SWEEPS = 4000;

  /** A fit that was stopped runs its network only for the errors. */
  private static final int HURRIED_SWEEPS = 500;

  private Learning() {}

  /** Maximum likelihood by the paper's contrastive Hebbian gradient. Missing cells are latent. */
  public static Fit fit(List<String> labels, int[][] rows, FitOptions given) {
    FitSettings options = given.settings();
    Columns columns = new Columns(labels, rows, options);
    int[][] varying = columns.varyingRows();
    Network start = columns.start();
    Enumeration all = Enumeration.of(start, varying);
    Patterns sparse = all == null ? SparseAscent.patternsOf(start, varying) : null;
    Checked checked =
        all != null
            ? exactly(all, start, options)
            : sparse != null
                ? bySparseRuns(sparse, start, options)
                : byPersistentChains(columns, varying, options);
    Climbed fit = checked.climbed;
    Errors errors = checked.errors;
    return new Fit(
        columns.restoreConstants(fit.network()),
        fit.converged() && checked.doubts.isEmpty(),
        fit.tolerance(),
        fit.steps(),
        fit.dataMoments(),
        fit.modelMoments(),
        Stream.of(columns.notes(), fit.notes(), checked.doubts).flatMap(List::stream).toList(),
        columns.restore(errors.weights(), Double.NaN),
        columns.restore(errors.biases(), Double.NaN),
        Stream.of(given.doubts, checked.misfits, errors.warnings(fit.network().labels()))
            .flatMap(List::stream)
            .toList(),
        columns.restore(errors.spinFields(), Double.NaN),
        checked.distance);
  }

  /**
   * A climb with its errors, the reasons to doubt that it converged, and what the network cannot
   * reproduce.
   */
  private record Checked(
      Climbed climbed, Errors errors, double distance, List<String> doubts, List<String> misfits) {}

  private static Checked exactly(Enumeration all, Network start, FitSettings options) {
    Climbed climbed = new ExactAscent(all, start, options).run();
    Enumeration.Evaluation top = all.evaluate(Patterns.parameters(climbed.network()), true);
    return new Checked(
        climbed,
        Errors.jointly(
            requireNonNull(top.information()),
            requireNonNull(top.scores()),
            start.biases().length,
            0,
            options.l2()),
        Double.NaN,
        List.of(),
        List.of());
  }

  private static Checked bySparseRuns(Patterns data, Network start, FitSettings options) {
    SparseAscent.Outcome outcome = new SparseAscent(start, data, options).run();
    return new Checked(
        outcome.climbed(),
        Errors.ofSparse(outcome.climbed().network(), data, outcome.draws(), options),
        outcome.distance(),
        List.of(),
        List.of());
  }

  private static Checked byPersistentChains(Columns columns, int[][] rows, FitSettings options) {
    while (true) {
      Climbed climbed = new Ascent(columns.start(), rows, options).run();
      Network network = climbed.network();
      boolean stopped = options.stopped().getAsBoolean();
      FreshRun fresh =
          FreshRun.of(
              network,
              stopped ? HURRIED_SWEEPS : CHECK_SWEEPS,
              climbed.dataMoments()[network.biases().length],
              rows.length,
              options);
      List<String> misfits = Histograms.misfits(network, rows, fresh.draws());
      if (stopped || misfits.isEmpty() || !columns.takeRival()) {
        return new Checked(
            climbed,
            new Information(network, rows, fresh.draws(), options).errors,
            Double.NaN,
            fresh.doubts(),
            Stream.concat(
                    misfits.stream(), JointTables.misfits(network, rows, fresh.draws()).stream())
                .toList());
      }
    }
  }

  /** Samples each row's missing cells and hidden units, with its other cells clamped. */
  public static Posterior infer(Network network, int[][] rows, long seed) {
    return Inference.run(network, rows, seed);
  }
}
