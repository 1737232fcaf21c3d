package org.sojourn.bench.gate;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.Case;
import org.sojourn.bench.measure.Build;
import org.sojourn.bench.measure.Harness;
import org.sojourn.bench.measure.Jit;
import org.sojourn.bench.measure.Mixing;
import org.sojourn.bench.measure.Pair;
import org.sojourn.bench.measure.Side;
import org.sojourn.bench.measure.Timing;

/** The measurements that the gate can ask for. Each is independent of those before it. */
public interface Trials {
  /** A loop as one would first write it, which measures the machine. */
  Case PLAIN = Case.parse("plain sk 100 1");

  /** The working tree in turns with the baseline. Null if there is no baseline of this case. */
  @Nullable Pair pair(Case benchmark, int length);

  Timing alone(Case benchmark, int length);

  /** The time of a case's step over that of a plain loop's jump, taken in turns. */
  double inPlainJumps(Case benchmark);

  default @Nullable Mixing mixing(Case benchmark, long seed) {
    return Mixing.of(benchmark, seed, 1);
  }

  /** Measures in a way that tells methods apart better, and is a little slower. */
  default <T> T inDetail(Supplier<T> measuring) {
    return Jit.withPassesApart(measuring);
  }

  /** The first pair of a case, or else of a whole run of its loop. Null if neither can be had. */
  default @Nullable Pair firstPair(Case benchmark) {
    Pair pair = pair(benchmark, 1);
    return pair == null && benchmark.isOwnLoop() ? pair(benchmark.asJob(), 1) : pair;
  }

  static Trials of(Build tree, @Nullable Build baseline) {
    return new Trials() {
      @Override
      public @Nullable Pair pair(Case benchmark, int length) {
        try {
          return baseline == null
              ? null
              : Pair.measure(tree, benchmark, baseline, benchmark, length);
        } catch (Build.Lacks lacks) {
          if (lacks.isOf(tree)) {
            throw lacks;
          }
          return null;
        }
      }

      @Override
      public double inPlainJumps(Case benchmark) {
        return Pair.measure(tree, benchmark, tree, PLAIN, 1).totalRatio()
            * benchmark.jumpsPerStep();
      }

      @Override
      public Timing alone(Case benchmark, int length) {
        try (Build.Loaded loaded = tree.load()) {
          return Harness.profiled(List.of(Side.of(loaded, benchmark)), length).get(0);
        }
      }
    };
  }
}
