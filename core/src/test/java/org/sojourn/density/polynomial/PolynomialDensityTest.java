package org.sojourn.density.polynomial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.Kernels;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.target.Polynomial;
import org.sojourn.testing.Toy;

class PolynomialDensityTest {
  private static Toy toy(double beta) {
    return Toy.ofSpins(
            5,
            beta,
            new double[] {0, 1, 2, 0.9},
            new double[] {1, 2, 3, 4, -0.7},
            new double[] {0, 0, 3, 0.6},
            new double[] {2, 4, -0.5},
            new double[] {1, 0.4})
        .clamp(4, -1);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"scan", "point", "elimination"})
  void theJointDistributionMatchesEnumerationAndShowsATwoPercentError(String sampler) {
    Toy toy = toy(1);
    Dynamics dynamics = Dynamics.of(SamplerKind.named(sampler));
    assertThat(toy.worstScore(toy.target(), dynamics, Kernels.best(), 1_500_000))
        .isLessThan(Toy.LIMIT);
    assertThat(toy.worstScore(toy(1.02).target(), dynamics, Kernels.best(), 1_500_000))
        .isGreaterThan(Toy.LIMIT);
  }

  @Test
  void aTermOfThirtyBitsNeedsNoTable() {
    Polynomial model = Polynomial.ofBits(30).addTerm(-2, IntStream.range(0, 30).toArray());
    IntStream.range(0, 30).forEach(i -> model.addTerm(-3, i));
    Result result = Sojourn.sample(model.at(1), new Options().logZ(true).steps(3000));
    assertThat(result.logZ())
        .isCloseTo(
            Math.log(Math.pow(1 + Math.exp(3), 30) + Math.exp(90) * Math.expm1(2)),
            within(4 * result.logZMcse()));
    assertThat(Minimizer.minimize(model.at(1), new MinimizeOptions().steps(50)).best().energy())
        .isEqualTo(-92);
  }
}
