package org.sojourn.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.Finding;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Lattice;
import org.sojourn.target.Polynomial;
import org.sojourn.target.Target;

/** A run that has missed part of its target says so, wherever that part lies. */
class EvidenceTest {
  private static Options named(String sampler) {
    return new Options()
        .sampler(SamplerKind.named(sampler))
        .steps(sampler.equals("auto") ? 600 : 20_000);
  }

  /** Both bits are off for 1/406 of the time, and each alone for as long. */
  @Test
  void pointsThatKeepTheirPlacesInTheWindowAreWarnedOfAndARedrawMendsIt() {
    Target pair = Target.ofLogDensity(2, 1, y -> 6.0 * y[0] * y[1]);
    double mean = 1 - 2 / (3 + Math.exp(6));
    for (int seed = 0; seed < 40; seed++) {
      Result run = Sojourn.sample(pair, named("point").seed(seed));
      if (run.warnings().isEmpty()) {
        assertThat(run.estimates().get(0).mean())
            .isCloseTo(mean, within(4 * run.estimates().get(0).mcse()));
      }
    }
    Result redrawn = Sojourn.sample(pair, named("point").redraw(10).steps(400_000));
    assertThat(redrawn.warnings()).isEmpty();
    assertThat(redrawn.estimates().get(0).mean())
        .isCloseTo(mean, within(4 * redrawn.estimates().get(0).mcse()));
    Target apart = Target.ofLogDensity(2, 1, y -> 6.0 * (y[0] + y[1]));
    assertThat(Sojourn.sample(apart, named("point")).warnings()).isEmpty();
  }

  /** The log f of a mixture of two Poisson counts. */
  private static ToDoubleFunction<int[]> mixture(double near, double far, double farShare) {
    return y ->
        Dense.logSum(
            new double[] {
              Math.log1p(-farShare) + (y[0] == 0 ? 0 : y[0] * Math.log(near)) - near,
              Math.log(farShare) + y[0] * Math.log(far) - far
            });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "auto, 0.5, 4",
    "scan, 0.5, 1",
    "point, 0.005, 1",
    "metropolis, 0.999, 1",
    "gibbs, 0.002, 2"
  })
  void aSecondPeakAnywhereInACountsRangeIsWeighedOrWarnedOf(
      String sampler, double share, int chains) {
    for (int largest : new int[] {300, Integer.MAX_VALUE}) {
      assertThat(
              Sojourn.sample(
                      Target.ofLogDensity(1, largest, mixture(3, 150, share)),
                      named(sampler).chains(chains))
                  .warnings())
          .anyMatch(warning -> warning.matches(".*(has missed states|chains disagree).*"));
    }
  }

  @Test
  void aSecondPeakOfManyCountsIsWarnedOf() {
    Target target =
        Target.ofLogDensity(
            20,
            100,
            y ->
                Dense.logSum(
                    new double[] {
                      Arrays.stream(y).sum() * Math.log(2) - 20 * 2,
                      Arrays.stream(y).sum() * Math.log(60) - 20 * 60
                    }));
    assertThat(Sojourn.sample(target, named("scan").steps(2000).chains(1)).warnings())
        .anyMatch(warning -> warning.contains("has missed states"));
  }

  @Test
  void aHoleBelowNearlyFullStatesIsWarnedOf() {
    Target target =
        Target.ofLogDensity(
            40,
            1,
            y -> {
              int sum = Arrays.stream(y).sum();
              return sum <= 2 || sum == 38 ? 0 : Double.NEGATIVE_INFINITY;
            });
    assertThat(Sojourn.sample(target, named("gibbs").steps(500)).warnings())
        .anyMatch(warning -> warning.contains("not downward closed"));
  }

  /** Its energy is -1 where the first thirty bits are on and the last two off. */
  @Test
  void aLongTermWithNegatedBitsIsFound() {
    Target target =
        Polynomial.ofBits(32)
            .addTerm(-1, IntStream.range(0, 30).toArray())
            .addTerm(1, IntStream.range(0, 31).toArray())
            .addTerm(1, IntStream.range(0, 32).filter(bit -> bit != 30).toArray())
            .addTerm(-1, IntStream.range(0, 32).toArray())
            .addTerm(-0.1, 30)
            .addTerm(-0.1, 31)
            .at(40);
    assertThat(Sojourn.sample(target, named("gibbs").steps(2000)).warnings())
        .anyMatch(warning -> warning.contains("has missed states"));
    assertThat(Minimizer.minimize(target, new MinimizeOptions().steps(20)).best().energy())
        .isCloseTo(-1, within(1e-9));
  }

  /** A sweep that took every flip of nearly no cost would carry the ring's walls round for ever. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-6})
  void aTinyFieldDoesNotTrapMetropolisOnARing(double field) {
    Result result =
        Sojourn.sample(
            new Lattice(List.of(3, 1)).ising(Lattice.Couplings.FERRO, 1, field).at(1),
            named("metropolis").walkers(1));
    // Two states have an energy of -3, and six of 1.
    double aligned = 1 / (1 + 3 * Math.exp(-4));
    assertThat(result.energy().mean())
        .isCloseTo(1 - 4 * aligned, within(4 * result.energy().mcse()));
  }

  @Test
  void aPeakOfNoWeightIsNoReasonToWarn() {
    Result result =
        Sojourn.sample(Target.ofLogDensity(1, 300, mixture(3, 150, 1e-12)), named("scan"));
    assertThat(result.warnings()).isEmpty();
    assertThat(result.estimates().get(0).mean())
        .isCloseTo(3, within(4 * result.estimates().get(0).mcse()));
  }

  @Test
  void aFunctionMayFailFarAboveItsCounts() {
    double[] table = IntStream.range(0, 90).mapToDouble(y -> y * Math.log(2)).toArray();
    assertThat(
            Sojourn.sample(
                    Target.ofLogDensity(1, Integer.MAX_VALUE, y -> table[y[0]]), named("scan"))
                .warnings())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "point", "scan"})
  void aCountThatIsStuckAtZeroGetsNoBound(String sampler) {
    Result result =
        Sojourn.sample(Target.ofLogDensity(1, 200, mixture(0, 22, 0.6)), named(sampler).chains(1));
    assertThat(result.warnings()).isNotEmpty();
    assertThat(result.unseenBound()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "gibbs", "point"})
  void holesInAUsersSupportAreWarnedOf(String sampler) {
    Target tied =
        Target.ofLogDensity(7, 1, y -> y[2] == y[5] ? 3.0 * y[2] : Double.NEGATIVE_INFINITY);
    Result result = Sojourn.sample(tied, named(sampler));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("could not be forced"));
    assertThat(result.unseenBound()).isNull();
    assertThat(result.notes()).noneMatch(note -> note.contains("probability below"));
    Target gapped =
        Target.ofLogDensity(2, 80, y -> y[1] == 5 ? Double.NEGATIVE_INFINITY : 2.0 * y[1]);
    assertThat(Sojourn.sample(gapped, named(sampler)).warnings())
        .anyMatch(warning -> warning.contains("not downward closed"));
  }

  /**
   * Only the state with every bit on has any energy, and it holds about a tenth of the probability.
   */
  private static Target needle() {
    return Polynomial.ofBits(36).addTerm(-23, IntStream.range(0, 36).toArray()).at(1);
  }

  @Test
  void aModeThatTheLadderNeverFindsIsWarnedOf() {
    Result result = Sojourn.sample(needle(), new Options().steps(3000).rungs(8).chains(1));
    assertThat(result.estimates().get(0).mean()).isCloseTo(0.5, within(0.04));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("has missed states"));
  }

  @Test
  void aModeThatOneLadderOfSeveralHoldsIsWarnedOfAndStillIsAfterABreak() throws IOException {
    Options options = new Options().steps(3000).burnIn(3000).rungs(8);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    Result whole;
    try (Run run = new Run(needle(), options)) {
      while (!run.isDone()) {
        run.advance();
      }
      run.save(new DataOutputStream(saved));
      whole = run.result();
    }
    assertThat(whole.warnings()).isNotEmpty();
    assertThat(whole.best().energy()).isEqualTo(-23);
    try (Run run = new Run(needle(), options)) {
      run.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
      assertThat(run.result().warnings()).isEqualTo(whole.warnings());
      assertThat(run.result().best().energy()).isEqualTo(-23);
    }
  }

  /** The pilot's probe finds the other mode, and the ladder never does. */
  @Test
  void aModeThatOnlyThePilotsProbeMetIsWarnedOfWithNoBound() {
    Target switched =
        Target.ofLogDensity(
            2,
            70,
            y ->
                y[1] > 1
                    ? Double.NEGATIVE_INFINITY
                    : y[1] == 0 ? y[0] * Math.log(2) - 2 : y[0] * Math.log(45) - 45);
    for (Temper temper : List.of(Temper.AUTO, Temper.ON)) {
      Result run = Sojourn.sample(switched, new Options().steps(3000).temper(temper));
      if (Math.abs(run.estimates().get(1).mean() - 0.5) > 0.4) {
        assertThat(run.findings()).extracting(Finding::code).contains("missed_states");
        assertThat(run.unseenBound()).isNull();
      }
    }
  }

  @Test
  void aHeavyLongTermIsNotHiddenByManyFaintLongerOnes() {
    Polynomial model = Polynomial.ofBits(130);
    model.addTerm(-30, IntStream.range(0, 30).toArray());
    // Where every bit is on, this takes the gain away again.
    model.addTerm(30, IntStream.range(0, 31).toArray());
    IntStream.range(0, 70)
        .forEach(
            k ->
                model.addTerm(
                    -0.001, IntStream.range(0, 32).map(bit -> 31 + (k + bit) % 99).toArray()));
    Result run = Sojourn.sample(model.at(1), named("gibbs").steps(1500));
    assertThat(run.findings())
        .filteredOn(Finding::warns)
        .extracting(Finding::code)
        .containsExactly("missed_states");
  }

  /** With this seed each chain holds as many replicas in the far mode, so the chains agree. */
  @Test
  void aReplicaThatNeverLeavesItsModeIsWarnedOf() {
    Target inflated = Target.ofLogDensity(1, 100, y -> y[0] == 0 ? 0 : y[0] * Math.log(60) - 60);
    Result run =
        Sojourn.sample(
            inflated, named("scan").temper(Temper.ON).chains(3).steps(5000).seed(1475727462L));
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("never reached"));
  }
}
