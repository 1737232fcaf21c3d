package org.sojourn.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sojourn.Internal;
import org.sojourn.learn.ascent.Ascent;
import org.sojourn.learn.check.Histograms;
import org.sojourn.learn.check.Inference;
import org.sojourn.learn.check.Information;
import org.sojourn.learn.start.Columns;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;

/**
 * Fits networks to rows of counts, and infers what the rows leave out. See {@link Network#MISSING}.
 */
public final class Learning {
  /** The most units that can be fitted, hidden ones included. */
  @Internal public static final int MAX_UNITS = 512;

  private static final int CHECK_SWEEPS = 20_000;
  private static final int CHECK_CHAINS = 4;
  private static final double LARGEST_RHAT = 1.1;

  private Learning() {}

  /** Maximum likelihood by the paper's contrastive Hebbian gradient. Missing cells are latent. */
  public static Fit fit(List<String> labels, int[][] rows, FitOptions given) {
    FitSettings options = given.settings();
    Columns columns = new Columns(labels, rows, options);
    int[][] varying = columns.varyingRows();
    Ascent.Outcome fit;
    Check check;
    do {
      fit = new Ascent(columns.start(), varying, options).run();
      check = Check.of(fit.network(), varying, options.seed());
    } while (!check.misfits.isEmpty() && columns.takeRival());
    List<String> notes = new ArrayList<>(columns.notes());
    notes.addAll(fit.notes());
    if (!check.mixes) {
      notes.add(
          "Chains from dispersed starts disagree on the fitted network, so it has modes that the"
              + " fit could not weigh.");
    }
    Information errors =
        new Information(fit.network(), varying, check.draws, options.l2(), options.errorStream());
    return new Fit(
        columns.restoreConstants(fit.network()),
        fit.converged() && check.mixes,
        fit.tolerance(),
        fit.steps(),
        fit.dataMoments(),
        fit.modelMoments(),
        List.copyOf(notes),
        columns.restore(errors.weightErrors, Double.NaN),
        columns.restore(errors.biasErrors, Double.NaN),
        Stream.of(given.doubts, check.misfits).flatMap(List::stream).toList());
  }

  /** A fresh run of the network. The fit's own chains stay near the data, and could miss a mode. */
  private record Check(boolean mixes, int[][] draws, List<String> misfits) {
    static Check of(Network network, int[][] rows, long seed) {
      List<List<int[]>> byChain =
          Stream.<List<int[]>>generate(ArrayList::new).limit(CHECK_CHAINS).toList();
      Double rhat =
          Sojourn.sample(
                  network.target(),
                  new Options()
                      .sampler(SamplerKind.SCAN)
                      .seed(seed)
                      .chains(CHECK_CHAINS)
                      .steps(CHECK_SWEEPS)
                      .drawCount(CHECK_SWEEPS / 2)
                      .draws((chain, values, energy) -> byChain.get(chain).add(values.clone())))
              .rhatMax();
      int[][] draws = byChain.stream().flatMap(List::stream).toArray(int[][]::new);
      return new Check(
          rhat == null || rhat < LARGEST_RHAT, draws, Histograms.misfits(network, rows, draws));
    }
  }

  /** Samples each row's missing cells and hidden units, with its other cells clamped. */
  public static Posterior infer(Network network, int[][] rows, long seed) {
    return Inference.run(network, rows, seed);
  }
}
