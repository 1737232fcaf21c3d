package org.sojourn.bench;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.bits.WordKernel;
import org.sojourn.kernel.bits.Words;
import org.sojourn.kernel.lanes.LaneKernel;
import org.sojourn.kernel.lanes.Lanes;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Ladder;
import org.sojourn.ladder.Replicas;
import org.sojourn.ladder.Tempering;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.lanes.LaneModel;
import org.sojourn.sampler.packed.PackedModel;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.sampler.walkers.Walkers;
import org.sojourn.stats.walkers.WalkerEstimator;
import org.sojourn.target.Target;

/** The work of the benchmarks that run in lanes. */
final class LaneWorkloads {
  private static final int WALKERS = Bundle.WALKERS;

  private LaneWorkloads() {}

  static Workloads.Work create(Case benchmark, Kernel kernel) {
    Target target = benchmark.build();
    WalkerModel model =
        requireNonNull(
            (benchmark.subject().startsWith("packed")
                    ? PackedModel.of(target.density())
                    : LaneModel.of(target.density()))
                .model(),
            "the target does not run in lanes");
    Randomness random = new Randomness(1, 0);
    int[][] starts =
        Stream.generate(() -> target.density().disperse(random, false))
            .limit(benchmark.walkers())
            .toArray(int[][]::new);
    Tempering tempering =
        Tempering.of(target.density(), Dynamics.of(SamplerKind.SCAN), kernel, model);
    double[] rungs =
        IntStream.range(0, starts.length).mapToDouble(k -> k / (starts.length - 1.0)).toArray();
    return switch (benchmark.subject()) {
      case "packed-floor" -> sweeps(wordsFloor(benchmark, WordKernel.of(kernel), random));
      case "ladder", "ladder64", "packed-ladder" -> {
        Ladder ladder = new Ladder(tempering, rungs, starts, new int[model.size()], random);
        Trajectory discarded = Trajectory.discarded();
        yield sweeps(() -> ladder.advance(1, discarded));
      }
      case "rungs" -> {
        Replicas replicas = tempering.start(starts, random);
        IntStream.range(0, WALKERS).forEach(k -> replicas.place(k, rungs[k], 0));
        yield sweeps(replicas::sweep);
      }
      case "lanes-floor" -> sweeps(floor(benchmark, LaneKernel.of(kernel), random));
      default -> {
        Walkers bundle =
            model.start(requireNonNull(benchmark.rule()), kernel, random, walker -> starts[walker]);
        WalkerEstimator estimator =
            new WalkerEstimator(bundle, target.layout(), List.of(), 100_000, 0);
        // The tally's one allocation, after 65,535 sweeps, is too small for the gate to see.
        yield sweeps(
            benchmark.estimators()
                ? () -> {
                  bundle.sweep();
                  estimator.add();
                }
                : bundle::sweep);
      }
    };
  }

  private static Workloads.Work sweeps(Runnable sweep) {
    return () -> {
      for (int k = 0; k < Case.SWEEPS; k++) {
        sweep.run();
      }
      return 0;
    };
  }

  /** A sweep's random words alone. */
  private static Runnable wordsFloor(Case benchmark, WordKernel kernel, Randomness random) {
    Words words = new Words(1, random);
    return () -> {
      for (int first = 0; first < benchmark.size(); first += Words.BLOCK) {
        kernel.toss(
            words,
            Words.FIRST
                + Math.min(Words.BLOCK, benchmark.size() - first + 3) / Words.STRIP * Words.STRIP);
      }
    };
  }

  /** A sweep's exponentials and its fields summed afresh, with no decision. */
  private static Runnable floor(Case benchmark, LaneKernel kernel, Randomness random) {
    int size = benchmark.size();
    boolean dense = benchmark.target().equals("sk");
    Lanes lanes = new Lanes(size, random);
    lanes.masks = lanes.state;
    lanes.quads =
        dense
            ? new int[4 * (size + 1)]
            : IntStream.range(0, Lanes.QUAD * Lanes.BLOCK)
                .map(q -> Lanes.at(q / Lanes.QUAD % size))
                .toArray();
    LaneKernel.Pass sum =
        dense
            ? requireNonNull(kernel.sumDense(), "the dense floor needs vectors")
            : kernel.sumFields();
    return () -> {
      for (int first = 0; first < size; first += Lanes.BLOCK) {
        int end = Lanes.at(Math.min(Lanes.BLOCK, size - first));
        lanes.run(kernel.uniforms(), Lanes.FIRST, end);
        lanes.run(kernel.exponentials(), Lanes.FIRST, end);
        for (int from = Lanes.FIRST; from < end; from = dense ? from + 4 * WALKERS : end) {
          lanes.run(sum, from, end);
        }
      }
    };
  }
}
