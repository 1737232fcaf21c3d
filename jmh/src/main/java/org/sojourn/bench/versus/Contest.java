package org.sojourn.bench.versus;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.bench.Case;
import org.sojourn.bench.measure.Interval;
import org.sojourn.formats.output.Output;

/**
 * The five jump samplers on one target. A sampler is given by its place in {@link #SAMPLERS}.
 *
 * @param rounds the mean nanoseconds of each sampler's jump, in rounds with their own compilations
 * @param seeds each sampler's ESS, for each seed
 */
public record Contest(
    String model, int size, double coupling, List<double[]> rounds, List<List<Seeded>> seeds) {
  /** The paper's sampler comes first. */
  public static final List<String> SAMPLERS =
      List.of("point", "birth-death", "zanella-sqrt", "zanella-min", "zanella-barker");

  Contest(String model, int size, double coupling) {
    this(model, size, coupling, new ArrayList<>(), new ArrayList<>());
  }

  public String title() {
    return switch (model) {
          case "poisson" -> "Poisson (Λ = ";
          case "sk" -> "SK (β = ";
          default -> "neural (α = ";
        }
        + Output.number(coupling)
        + ")";
  }

  List<Case> cases() {
    return SAMPLERS.stream()
        .map(sampler -> new Case(sampler, model, size, coupling, "vector", true))
        .toList();
  }

  public Interval nanos(int sampler) {
    return Interval.of(rounds, round -> round[sampler], Interval.USUAL);
  }

  public Interval perJump(int sampler, ToDoubleFunction<Seeded> ess) {
    return Interval.of(seeds, seed -> ess.applyAsDouble(seed.get(sampler)), Interval.USUAL);
  }

  public Interval perSecond(int sampler, ToDoubleFunction<Seeded> ess) {
    return perJump(sampler, ess).over(nanos(sampler)).times(1e9);
  }

  /**
   * One sampler's ESS per second over another's. They took turns, so most drift in speed cancels.
   */
  public Interval lead(int over, int under, ToDoubleFunction<Seeded> ess) {
    return Interval.geometric(
            seeds,
            seed -> ess.applyAsDouble(seed.get(over)) / ess.applyAsDouble(seed.get(under)),
            Interval.USUAL)
        .over(Interval.geometric(rounds, round -> round[over] / round[under], Interval.USUAL));
  }

  /** The point sampler's lead in the paper's ESS. */
  public Interval lead(int rival) {
    return lead(0, rival, Seeded::ess);
  }

  /** The widest relative error of the point sampler's leads. */
  public double precision() {
    return IntStream.range(1, SAMPLERS.size())
        .mapToDouble(rival -> lead(rival).relativeError())
        .max()
        .orElseThrow();
  }

  /** The sampler with the most ESS per second, and those that cannot be told from it. */
  public List<String> winners(ToDoubleFunction<Seeded> ess) {
    int best =
        IntStream.range(0, SAMPLERS.size())
            .boxed()
            .max(Comparator.comparingDouble(sampler -> lead(sampler, 0, ess).mean()))
            .orElseThrow();
    return IntStream.range(0, SAMPLERS.size())
        .filter(sampler -> lead(best, sampler, ess).low() <= 1)
        .mapToObj(SAMPLERS::get)
        .toList();
  }
}
