package org.sojourn.sampler.catalogue;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.density.State;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.cluster.ClusterSweep;
import org.sojourn.sampler.jump.GeneralSampler;
import org.sojourn.sampler.jump.InitialPoints;
import org.sojourn.sampler.jump.MarkovSampler;
import org.sojourn.sampler.jump.PointSampler;
import org.sojourn.sampler.jump.VaryingBirthDeath;
import org.sojourn.sampler.jump.WindowStep;
import org.sojourn.sampler.sweep.BatchedScan;
import org.sojourn.sampler.sweep.BinaryGibbs;
import org.sojourn.sampler.sweep.BinaryMetropolis;
import org.sojourn.sampler.sweep.BinaryScan;
import org.sojourn.sampler.sweep.BlockSweep;
import org.sojourn.sampler.sweep.CountGibbs;
import org.sojourn.sampler.sweep.CountMetropolis;
import org.sojourn.sampler.sweep.CountScan;
import org.sojourn.sampler.sweep.EliminationSweep;
import org.sojourn.sampler.sweep.ShortGibbs;
import org.sojourn.sampler.sweep.SiteSweep;
import org.sojourn.sampler.sweep.WalkSweep;
import org.sojourn.sampler.sweep.WideGibbs;

/**
 * Every loop, with the sampler that it runs and the targets that it suits. The first row that fits
 * is taken, so a new sampler, or a quicker loop for some kind of target, is a new row here.
 */
final class Catalogue {
  private record Row(
      SamplerKind kind,
      Predicate<Density> suits,
      Function<Start, Sampler> loop,
      @Nullable Rule rule) {
    Row(SamplerKind kind, Predicate<Density> suits, Function<Start, Sampler> loop) {
      this(kind, suits, loop, null);
    }
  }

  @SuppressWarnings("UnnecessaryLambda") // It reads as the others do in the table.
  private static final Predicate<Density> ANY = density -> true;

  private static final Predicate<Density> BINARY = Density::isBinary;

  @SuppressWarnings("UnnecessaryLambda")
  private static final Predicate<Density> SITES = density -> density.sites() != null;

  private static final Predicate<Density> TABLED = Density::isTabled;

  /**
   * With weights this small, Metropolis would take nearly every flip, and its sweeps would be all
   * but periodic. Taking half of them, as it does for exact ties, is then Gibbs's rule.
   */
  private static final Predicate<Density> NEARLY_FLAT =
      BINARY.and(density -> density.largestTerm() > 1e-11 && density.largestTerm() < 1e-3);

  /**
   * A strong predictor's point is replaced at once, so it would keep its place in the window for
   * ever, and two that came together would always leave together. Redrawing the places every so
   * many windows parts them, and costs little momentum.
   */
  private static final double SUBSET_REDRAW = 16;

  private static final List<Row> ROWS =
      List.of(
          new Row(SamplerKind.POINT, ANY, Catalogue::point, Rule.ARRIVALS),
          markov(SamplerKind.BIRTH_DEATH, Rule.BIRTH_DEATH),
          markov(SamplerKind.ZANELLA_SQRT, Rule.SQRT),
          markov(SamplerKind.ZANELLA_MIN, Rule.MIN),
          markov(SamplerKind.ZANELLA_BARKER, Rule.BARKER),
          sweep(SamplerKind.SCAN, BINARY, BinaryScan::new),
          new Row(
              SamplerKind.SCAN,
              TABLED,
              s -> BatchedScan.orByEvents(s.state(), s.kernel(), s.random())),
          sweep(SamplerKind.SCAN, ANY, CountScan::new),
          walk(SamplerKind.GIBBS),
          sweep(SamplerKind.GIBBS, SITES, SiteSweep::gibbs),
          sweep(SamplerKind.GIBBS, BINARY, BinaryGibbs::new),
          new Row(
              SamplerKind.GIBBS, TABLED, s -> new ShortGibbs(s.state(), s.kernel(), s.random())),
          new Row(
              SamplerKind.GIBBS,
              ANY,
              s ->
                  s.dynamics().isWide(s.density())
                      ? new WideGibbs(s.state(), s.random())
                      : new CountGibbs(s.state(), s.random())),
          walk(SamplerKind.METROPOLIS),
          sweep(SamplerKind.METROPOLIS, SITES.and(NEARLY_FLAT), SiteSweep::gibbs),
          sweep(SamplerKind.METROPOLIS, SITES, SiteSweep::metropolis),
          sweep(SamplerKind.METROPOLIS, NEARLY_FLAT, BinaryGibbs::new),
          sweep(SamplerKind.METROPOLIS, BINARY, BinaryMetropolis::new),
          sweep(SamplerKind.METROPOLIS, ANY, CountMetropolis::new),
          new Row(
              SamplerKind.CLUSTER,
              ANY,
              s -> new ClusterSweep(s.dynamics().clustersOf(s.density()), s.counts(), s.random())),
          new Row(SamplerKind.BLOCK, ANY, Catalogue::block),
          new Row(
              SamplerKind.ELIMINATION,
              ANY,
              s ->
                  new EliminationSweep(
                      s.state(), s.random(), requireNonNull(s.dynamics().elimination()))));

  private Catalogue() {}

  static Sampler start(Start start) {
    return rowFor(start).loop.apply(start);
  }

  /** The same, where each step must last one window. */
  static Sampler startInWindows(Start start) {
    Row row = rowFor(start);
    return row.rule == null
        ? row.loop.apply(start)
        : new WindowStep(start.state(), row.rule, start.random());
  }

  private static Row rowFor(Start start) {
    return ROWS.stream()
        .filter(row -> row.kind == start.dynamics().kind() && row.suits.test(start.density()))
        .findFirst()
        .orElseThrow();
  }

  private static Row sweep(
      SamplerKind kind, Predicate<Density> suits, BiFunction<State, Randomness, Sampler> loop) {
    return new Row(kind, suits, start -> loop.apply(start.state(), start.random()));
  }

  private static Row walk(SamplerKind kind) {
    return new Row(
        kind,
        density -> density.walks() != null,
        s ->
            new WalkSweep(
                requireNonNull(s.density().walks())
                    .start(s.kernel(), s.counts(), s.random(), kind == SamplerKind.GIBBS)));
  }

  private static Row markov(SamplerKind kind, Rule rule) {
    return new Row(
        kind,
        ANY,
        start -> {
          BaseIntensity g = start.dynamics().intensity();
          return g == null
              ? new MarkovSampler(start.rates(rule), start.random())
              : new VaryingBirthDeath(start.rates(rule), start.random(), g);
        },
        rule);
  }

  private static Sampler block(Start start) {
    return new BlockSweep(
        start.dynamics().blocksOf(start.density()), start.counts(), start.random());
  }

  private static Sampler point(Start start) {
    Dynamics dynamics = start.dynamics();
    Rates rates = start.rates(Rule.ARRIVALS);
    InitialPoints given = start.points();
    InitialPoints points =
        given == null ? InitialPoints.uniform(start.counts(), start.random()) : given;
    boolean redraws = !dynamics.isGeneral() && start.density().subsets() != null;
    return dynamics.isGeneral() || redraws
        ? new GeneralSampler(
            rates,
            start.random(),
            dynamics.intensity(),
            dynamics.service(),
            redraws ? SUBSET_REDRAW : dynamics.redraw(),
            points,
            given != null)
        : new PointSampler(rates, start.random(), points);
  }
}
