package org.sojourn.stats.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Run;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.stats.Estimate;
import org.sojourn.target.Lattice;
import org.sojourn.testing.Toy;

class ObservablesTest {
  private static final int SIZE = 6;
  private static final double BETA = 0.8;
  private static final double[] STAGGERED = {1, -1, 1, -1, 1, -1};

  /** A ring with one chord and a field, and one spin clamped. */
  private static final Toy TOY =
      Toy.ofSpins(
              SIZE,
              BETA,
              Stream.concat(
                      IntStream.range(0, SIZE)
                          .mapToObj(i -> new double[] {i, (i + 1) % SIZE, -0.5}),
                      Stream.of(new double[] {0, 3, 0.5}, new double[] {2, 0.5}))
                  .toArray(double[][]::new))
          .clamp(5, 1);

  private static Map<String, Double> exact() {
    ToDoubleFunction<int[]> m = s -> (double) Arrays.stream(s).sum() / SIZE;
    ToDoubleFunction<int[]> energy = s -> -TOY.logProbability().applyAsDouble(s) / BETA;
    double absolute = TOY.mean(s -> Math.abs(m.applyAsDouble(s)));
    double square = TOY.mean(s -> Math.pow(m.applyAsDouble(s), 2));
    IntToDoubleFunction overlap =
        power ->
            TOY.mean(
                s ->
                    TOY.mean(
                        t ->
                            Math.pow(
                                IntStream.range(0, SIZE).map(i -> s[i] * t[i]).sum()
                                    / (double) SIZE,
                                power)));
    return Map.of(
        "energy_per_site",
        TOY.mean(energy) / SIZE,
        "specific_heat",
        BETA
            * BETA
            * (TOY.mean(s -> Math.pow(energy.applyAsDouble(s), 2)) - Math.pow(TOY.mean(energy), 2))
            / SIZE,
        "magnetisation",
        TOY.mean(m),
        "abs_magnetisation",
        absolute,
        "susceptibility",
        BETA * SIZE * (square - absolute * absolute),
        "binder",
        1 - TOY.mean(s -> Math.pow(m.applyAsDouble(s), 4)) / 3 / square / square,
        "overlap_squared",
        overlap.applyAsDouble(2),
        "overlap_binder",
        (3 - overlap.applyAsDouble(4) / Math.pow(overlap.applyAsDouble(2), 2)) / 2,
        "abs_staggered",
        TOY.mean(
            s -> Math.abs(IntStream.range(0, SIZE).mapToDouble(i -> STAGGERED[i] * s[i]).sum())));
  }

  private static Options options(String sampler, int walkers) {
    return new Options()
        .sampler(SamplerKind.named(sampler))
        .walkers(walkers)
        .observe("magnetization", "overlap")
        .observe("staggered", STAGGERED);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "elimination, 1, OFF",
    "point, 1, OFF",
    "zanella-barker, 1, OFF",
    "scan, 1, OFF",
    "cluster, 1, OFF",
    "scan, 16, OFF",
    "metropolis, 64, OFF",
    "scan, 16, ON"
  })
  void everyEngineMatchesEnumeration(String sampler, int walkers, Temper temper) {
    Result result =
        Sojourn.sample(
            TOY.target(),
            options(sampler, walkers).temper(temper).steps(walkers > 1 ? 5000 : 60_000));
    assertThat(result.warnings()).isEmpty();
    exact()
        .forEach(
            (name, value) -> {
              Estimate figure = result.observables().get(name);
              assertThat(figure.mean())
                  .as(name)
                  .isCloseTo(value, within(4.5 * figure.mcse() + 1e-12));
              assertThat(figure.mcse()).as(name).isLessThan(0.06);
            });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"cluster, 1", "metropolis, 64"})
  void errorsCoverTheExactValueInNinetyToNinetyNineOfAHundredSeeds(String sampler, int walkers) {
    List<Result> runs =
        IntStream.range(0, 400)
            .mapToObj(
                seed ->
                    Sojourn.sample(
                        TOY.target(),
                        options(sampler, walkers)
                            .seed(seed)
                            .chains(2)
                            .threads(1)
                            .steps(walkers > 1 ? 200 : 1500)))
            .toList();
    exact()
        .forEach(
            (name, value) ->
                assertThat(
                        runs.stream()
                            .map(run -> run.observables().get(name))
                            .filter(
                                figure -> Math.abs(figure.mean() - value) < 1.96 * figure.mcse())
                            .count())
                    .as(name)
                    .isBetween(360L, 396L));
  }

  @ParameterizedTest
  @CsvSource({"cluster, 1", "point, 1", "metropolis, 64"})
  void neitherThreadsNorABreakChangeThem(String sampler, int walkers) throws IOException {
    Options options =
        options(sampler, walkers).chains(2).burnIn(10).steps(walkers > 1 ? 9000 : 700_000);
    String unbroken = Sojourn.sample(TOY.target(), options.threads(1)).observables().toString();
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (Run first = new Run(TOY.target(), options.threads(2))) {
      first.advance();
      first.advance();
      assertThat(first.isDone()).isFalse();
      first.save(new DataOutputStream(saved));
    }
    try (Run second = new Run(TOY.target(), options)) {
      second.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
      while (!second.isDone()) {
        second.advance();
      }
      assertThat(second.result().observables()).hasToString(unbroken);
    }
  }

  /** The energies and specific heats are from Kaufman's formula (1949). */
  @ParameterizedTest
  @CsvSource({"32, 0.44068679350977147, -1.433658, 1.8468, cluster"})
  void aTorusMatchesKaufman(int side, double beta, double energy, double heat, String sampler) {
    Result result =
        Sojourn.sample(
            Lattice.named(side + "x" + side).ising(Lattice.Couplings.FERRO, 1, 0).at(beta),
            new Options().observe("magnetisation"));
    assertThat(result.warnings()).isEmpty();
    assertThat(result.sampler().label()).isEqualTo(sampler);
    Toy.assertWithinErrors(result.observables().get("energy_per_site"), energy);
    Toy.assertWithinErrors(result.observables().get("specific_heat"), heat);
    if (Math.abs(beta - 0.44) < 0.01) {
      Toy.assertWithinErrors(result.observables().get("binder"), 0.6107);
    }
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "128, 0.3, -0.704499, 0.2863, metropolis",
    "128, 0.44068679350977147, -1.419076, 2.5363, cluster",
    "128, 0.6, -1.909086, 0.3134, cluster",
    "512, 0.44068679350977147, -1.415429, 3.2229, cluster"
  })
  void soDoLargeOnes(int side, double beta, double energy, double heat, String sampler) {
    aTorusMatchesKaufman(side, beta, energy, heat, sampler);
  }
}
