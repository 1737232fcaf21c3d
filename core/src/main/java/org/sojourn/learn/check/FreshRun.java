package org.sojourn.learn.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.learn.Network;
import org.sojourn.learn.start.FitSettings;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.stats.Estimate;

/**
 * A fresh run of a fitted network, which looks for a missed mode as {@code sample} does. The fit's
 * own chains stay near the data, and could miss one.
 *
 * @param doubts why the network's moments may not be the ones that the fit matched
 */
public record FreshRun(int[][] draws, List<String> doubts) {
  private static final int CHAINS = 4;
  private static final int DRAWS = 10_000;
  private static final double LARGEST_RHAT = 1.1;

  /** Chance moves no unit's mean by this many standard errors of the data and the run together. */
  private static final double SURE = 6;

  /**
   * With this many sweeps of each chain, and the means that the fit matched over this many rows.
   */
  public static FreshRun of(
      Network network, long steps, double[] means, int rows, FitSettings settings) {
    List<List<int[]>> byChain = Stream.<List<int[]>>generate(ArrayList::new).limit(CHAINS).toList();
    Result result =
        Sojourn.sample(
            network.target(),
            new Options()
                .seed(settings.seed())
                .chains(CHAINS)
                .threads(settings.threads())
                .steps(steps)
                .drawCount(DRAWS)
                .draws((chain, values, energy) -> byChain.get(chain).add(values.clone())));
    List<String> doubts = new ArrayList<>();
    if (!result.exact() && Objects.requireNonNullElse(result.rhatMax(), 1.0) >= LARGEST_RHAT) {
      doubts.add(
          "Chains from dispersed starts disagree on the fitted network, so it has modes that the"
              + " fit could not weigh.");
    }
    IntStream.range(0, network.visible())
        .filter(
            unit -> {
              Estimate mean = result.estimates().get(unit);
              return Math.abs(mean.mean() - means[unit])
                  > SURE
                      * Math.hypot(
                          Math.sqrt((mean.variance() + 1.0 / rows) / rows),
                          Objects.requireNonNullElse(mean.mcse(), 0.0));
            })
        .findFirst()
        .ifPresent(
            unit ->
                doubts.add(
                    String.format(
                        Locale.ROOT,
                        "In a fresh run, '%s' has a mean of %.3g where the data have %.3g, so the"
                            + " network does not reproduce the data.",
                        network.labels().get(unit),
                        result.estimates().get(unit).mean(),
                        means[unit])));
    return new FreshRun(byChain.stream().flatMap(List::stream).toArray(int[][]::new), doubts);
  }
}
