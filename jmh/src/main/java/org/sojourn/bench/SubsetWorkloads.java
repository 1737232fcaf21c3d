package org.sojourn.bench;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.arrays.VectorShape;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.stats.Estimator;
import org.sojourn.stats.subsets.SubsetEstimator;
import org.sojourn.target.Target;

/** The loops of a regression. */
final class SubsetWorkloads {
  /** A typical model's members, which are the rows of the floor's table. */
  private static final int MEMBERS = 7;

  private static final int STRIP = 1024;
  private static final int EXPECTED_STEPS = 1_000_000;

  private SubsetWorkloads() {}

  static Workloads.Work create(Case benchmark, Kernel kernel) {
    if (benchmark.subject().equals("floor")) {
      return floor(benchmark.size());
    }
    Target target = benchmark.build();
    Density density = target.density();
    // A long run has met every predictor, and works out no more rows of correlations.
    State meeting = density.newState(kernel, density.firstState());
    for (int j = 0; j < density.dimension(); j++) {
      meeting.change(j, 1);
      meeting.change(j, -1);
    }
    int[] counts = density.firstState();
    Sampler sampler =
        Dynamics.of(requireNonNull(benchmark.sampler()))
            .start(density, kernel, counts, new Randomness(1, 0), true, null);
    long steps = benchmark.stepsPerCall();
    Trajectory discarded = Trajectory.discarded();
    sampler.advance(steps, discarded);
    if (!benchmark.estimators()) {
      return () -> {
        sampler.advance(steps, discarded);
        return counts[0];
      };
    }
    Estimator bits =
        new Estimator(target, kernel, counts, benchmark.sweeps(), List.of(), EXPECTED_STEPS, 0);
    SubsetEstimator subsets =
        new SubsetEstimator(
            requireNonNull(density.subsets()),
            requireNonNull(sampler.subset()),
            benchmark.sampler() == SamplerKind.POINT,
            EXPECTED_STEPS);
    Trajectory measured =
        new Trajectory(
            path -> {
              bits.read(path);
              subsets.read(path);
            });
    return () -> {
      sampler.refresh();
      for (long left = steps; left > 0; ) {
        long stretch = Math.min(left, subsets.stepsLeftInBlock());
        bits.measure(stretch, sampler, measured);
        subsets.endSteps(stretch);
        left -= stretch;
      }
      return counts[0];
    };
  }

  private static Workloads.Work floor(int size) {
    double[][] table =
        Stream.generate(() -> Padded.filled(size, 1)).limit(MEMBERS).toArray(double[][]::new);
    double[] shared = Padded.filled(size, 1);
    return Workloads.repeated(() -> rankOnePass(table, shared));
  }

  /**
   * Takes a multiple of one row from each of the table's, a strip at a time to keep it in cache.
   */
  private static double rankOnePass(double[][] table, double[] shared) {
    for (int from = Padded.FIRST; from < shared.length; from += STRIP) {
      int to = Math.min(shared.length, from + STRIP);
      for (double[] row : table) {
        for (int i = from; i < to; i += VectorShape.WIDTH) {
          DoubleVector term = DoubleVector.fromArray(VectorShape.SPECIES, shared, i).mul(1e-9);
          DoubleVector.fromArray(VectorShape.SPECIES, row, i).sub(term).intoArray(row, i);
        }
      }
    }
    return table[0][Padded.FIRST];
  }
}
