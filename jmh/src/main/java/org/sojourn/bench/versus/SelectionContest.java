package org.sojourn.bench.versus;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.bench.Regressions;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.measure.Progress;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Target;

/**
 * The samplers on one regression. A sampler's cost is the variance of the inclusion probabilities
 * over independent runs, summed over the predictors, times a run's CPU seconds. Less is better.
 *
 * @param runs by sampler, in the order of {@link #SAMPLERS}
 */
public record SelectionContest(String title, List<List<Result>> runs) {
  public static final List<String> SAMPLERS =
      List.of("point", "birth-death", "zanella-sqrt", "gibbs", "scan");

  private static final double WARM_SECONDS = 0.7;

  /** On two made-up tables, in short runs. */
  public static List<SelectionContest> madeUp() {
    return List.of(
        of("made-up genes", Regressions.build("genes", 1024, 5), 24, 0.05),
        of("made-up variants", Regressions.build("variants", 1000, 2), 24, 0.05));
  }

  /** The samplers take turns, at runs of one chain that last about so long. */
  public static SelectionContest of(String title, Target target, int count, double seconds) {
    Progress.doing("comparing the samplers on " + title);
    List<List<Result>> runs = new ArrayList<>();
    long[] steps = new long[SAMPLERS.size()];
    for (int pass = 0; pass < 2 * steps.length; pass++) {
      Result warm = Sojourn.sample(target, options(pass % steps.length).seconds(WARM_SECONDS / 2));
      steps[pass % steps.length] = 1 + (long) ((double) warm.steps() * seconds / warm.cpuSeconds());
    }
    SAMPLERS.forEach(sampler -> runs.add(new ArrayList<>()));
    for (int run = 0; run < count * steps.length; run++) {
      int sampler = run % steps.length;
      runs.get(sampler)
          .add(Sojourn.sample(target, options(sampler).seed(2L + run).steps(steps[sampler])));
    }
    return new SelectionContest(title, runs);
  }

  private static Options options(int sampler) {
    return new Options().sampler(SamplerKind.named(SAMPLERS.get(sampler))).chains(1);
  }

  public Interval nanos(int sampler) {
    return Interval.of(
        runs.get(sampler), run -> 1e9 * run.cpuSeconds() / (double) run.steps(), Interval.USUAL);
  }

  public Interval cost(int sampler) {
    List<Result> own = runs.get(sampler);
    double[] means =
        IntStream.range(0, own.get(0).estimates().size())
            .mapToDouble(
                j ->
                    own.stream().mapToDouble(run -> run.estimates().get(j).mean()).sum()
                        / own.size())
            .toArray();
    double seconds = own.stream().mapToDouble(Result::cpuSeconds).sum() / (own.size() - 1);
    return Interval.of(
        own,
        run ->
            seconds
                * IntStream.range(0, means.length)
                    .mapToDouble(j -> Math.pow(run.estimates().get(j).mean() - means[j], 2))
                    .sum(),
        Interval.USUAL);
  }

  /** A rival's cost over the point sampler's. */
  public Interval lead(int rival) {
    return cost(rival).over(cost(0));
  }
}
