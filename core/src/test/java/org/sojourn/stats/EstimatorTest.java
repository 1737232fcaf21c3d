package org.sojourn.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.stats.covariance.Scatter;
import org.sojourn.target.Target;

class EstimatorTest {
  @Property(seed = "4", tries = 40)
  void streamedMomentsEqualThoseOfTheStoredPath(
      @ForAll @IntRange(min = 1, max = 40) int size, @ForAll boolean sweeps, @ForAll long seed) {
    Target target = Target.poisson(9, size);
    Randomness random = new Randomness(seed, 0);
    int[] counts = target.density().disperse(random, false);
    int[] y = counts.clone();
    Estimator estimator =
        new Estimator(
            target,
            Kernels.best(),
            counts,
            sweeps,
            List.of(values -> values[0] * values[size - 1]),
            100,
            0);
    double[][] sums = new double[size + 1][size + 1];
    Trajectory trajectory =
        new Trajectory(
            path -> {
              estimator.read(path);
              for (int k = 0; k < path.size(); k++) {
                for (int i = 0; path.holds[k] > 0 && i <= size; i++) {
                  for (int j = 0; j <= size; j++) {
                    sums[i][j] += path.holds[k] * (i < size ? y[i] : 1) * (j < size ? y[j] : 1);
                  }
                }
                y[path.components[k]] += path.deltas[k];
              }
            });
    // Long enough for blocks to merge and for the clocks to be wound back.
    estimator.measure(
        sweeps ? 2500 : 9001,
        Dynamics.of(sweeps ? SamplerKind.SCAN : SamplerKind.POINT)
            .start(target.density(), Kernels.best(), counts, random, true, null),
        trajectory);
    Scatter states = estimator.covariance.states();
    Pool pool = new Pool(List.of(estimator.series()));
    double time = sums[size][size];
    for (int i = 0; i < size; i++) {
      assertThat(pool.estimate(i).mean()).isCloseTo(sums[i][size] / time, within(1e-9));
      assertThat(pool.estimate(i).variance()).isCloseTo(states.covariance(i, i), within(1e-8));
      for (int j = 0; j < size; j++) {
        assertThat(states.covariance(i, j))
            .isCloseTo(
                sums[i][j] / time - sums[i][size] * sums[j][size] / time / time, within(1e-8));
      }
    }
    assertThat(pool.estimate(size + 1).mean()).isCloseTo(sums[0][size - 1] / time, within(1e-8));
  }
}
