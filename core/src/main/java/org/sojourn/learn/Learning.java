package org.sojourn.learn;

import java.util.ArrayList;
import java.util.List;
import org.sojourn.Internal;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;

/**
 * Fits networks to rows of counts, and infers what the rows leave out. See {@link Network#MISSING}.
 */
public final class Learning {
  /** The most units that can be fitted, hidden ones included. */
  @Internal public static final int MAX_UNITS = 512;

  private static final int CHECK_SWEEPS = 20_000;
  private static final double LARGEST_RHAT = 1.1;

  private Learning() {}

  /** Maximum likelihood by the paper's contrastive Hebbian gradient. Missing cells are latent. */
  public static Fit fit(List<String> labels, int[][] rows, FitOptions options) {
    Columns columns = new Columns(labels, rows, options);
    Fit fit = new Ascent(columns.start(), columns.varyingRows(), options).run();
    List<String> notes = new ArrayList<>(columns.notes());
    notes.addAll(fit.notes());
    // The fit's own chains stay near the data, so they could miss a mode that holds most of the
    // mass.
    Double rhat =
        Sojourn.sample(fit.network().target(), new Options().seed(options.seed).steps(CHECK_SWEEPS))
            .rhatMax();
    boolean mixes = rhat == null || rhat < LARGEST_RHAT;
    if (!mixes) {
      notes.add(
          "Chains from dispersed starts disagree on the fitted network, so it has modes that the"
              + " fit could not weigh.");
    }
    return new Fit(
        columns.restoreConstants(fit.network()),
        fit.converged() && mixes,
        fit.tolerance(),
        fit.steps(),
        fit.dataMoments(),
        fit.modelMoments(),
        List.copyOf(notes));
  }

  /** Samples each row's missing cells and hidden units, with its other cells clamped. */
  public static Posterior infer(Network network, int[][] rows, long seed) {
    return Inference.run(network, rows, seed);
  }
}
