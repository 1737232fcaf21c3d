package org.sojourn.bench;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.density.Density;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.select.Selector;
import org.sojourn.run.Options;
import org.sojourn.run.Run;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.stats.Estimator;
import org.sojourn.target.Target;

/** Turns a case into work that JMH can time. */
public final class Workloads {
  /** Takes the steps of one call, and returns something that depends on them. */
  public interface Work {
    double run();
  }

  private static final int CALL = Case.JUMPS;
  private static final int ROUND = 1 << 17;

  private Workloads() {}

  private static int threads(Case benchmark) {
    return Integer.parseInt(benchmark.subject().substring("threads".length()));
  }

  public static Work create(Case benchmark) {
    if (benchmark.subject().equals("packed-mixed")) {
      // As in a Python session, a sampler with wider vectors has been compiled before this one.
      Work earlier = create(Case.parse("scan neural 100 1"));
      IntStream.range(0, 1000).forEach(call -> earlier.run());
    }
    if (benchmark.inLanes()) {
      return LaneWorkloads.create(benchmark, kernel(benchmark));
    }
    if (benchmark.isRegression()) {
      return SubsetWorkloads.create(benchmark, kernel(benchmark));
    }
    SamplerKind kind = benchmark.sampler();
    if (benchmark.subject().equals("mixed")) {
      // As in a study, the JIT compiler sees every sampler before this one is timed.
      List<Work> others =
          Arrays.stream(SamplerKind.values())
              .filter(other -> other != SamplerKind.AUTO && !other.sweeps())
              .map(other -> sampler(benchmark, other))
              .toList();
      IntStream.range(0, 500).forEach(call -> others.forEach(Work::run));
    }
    if (kind != null) {
      return sampler(benchmark, kind);
    }
    Randomness random = new Randomness(1, 0);
    return switch (benchmark.subject()) {
      case "literal" -> jumps(new Baseline.Literal(benchmark));
      case "plain" -> jumps(new Baseline.Plain(benchmark));
      case "floor", "column" -> columnPasses(benchmark, random);
      case "selector" -> selections(benchmark, random);
      case "exponential" -> repeated(random::exponential);
      case "queue" -> Containers.queue();
      case "agrona-queue" -> Containers.agronaQueue();
      case "heap" -> Containers.heap(random);
      case "fastutil-heap" -> Containers.fastutilHeap(random);
      default -> {
        if (!benchmark.isThreaded()) {
          throw new InputException("there is no subject '%s'", benchmark.subject());
        }
        yield wholeRuns(benchmark);
      }
    };
  }

  private static Kernel kernel(Case benchmark) {
    // "auto", as users get it, so that a silent fall back shows up.
    return Kernels.named(benchmark.kernel().equals("scalar") ? "scalar" : "auto");
  }

  private static Work sampler(Case benchmark, SamplerKind kind) {
    Target target = benchmark.build();
    Density density = target.density();
    Randomness random = new Randomness(1, 0);
    int[] counts = density.disperse(random, false);
    Sampler sampler =
        Dynamics.of(kind)
            .checked(density, false)
            .start(density, kernel(benchmark), counts, random, benchmark.estimators(), null);
    // A pass runs once a sweep, so on a large model JMH's warm-up ends before it is compiled.
    int sweeps = benchmark.needsVectors() ? 500 : 4;
    sampler.advance(
        kind.sweeps() ? sweeps : Math.min(counts.length * 20L, 500_000), Trajectory.discarded());
    Estimator estimator =
        benchmark.estimators()
            ? new Estimator(
                target,
                kernel(benchmark),
                counts,
                kind.sweeps(),
                List.of(),
                kind.sweeps() ? 100_000 : 10_000_000,
                kind.sweeps() ? 0 : 3000)
            : null;
    Trajectory trajectory = new Trajectory(estimator == null ? unread -> {} : estimator::read);
    long steps = benchmark.stepsPerCall();
    long round =
        kind.sweeps() ? Math.max(16, 4 * ROUND / counts.length) : Math.max(ROUND, counts.length);
    long[] taken = {0};
    return () -> {
      taken[0] += steps;
      if (taken[0] % round < steps) {
        sampler.refresh();
      }
      if (estimator == null) {
        sampler.advance(steps, trajectory);
      } else {
        estimator.measure(steps, sampler, trajectory);
      }
      return counts[0];
    };
  }

  static Work repeated(Work step) {
    return () -> {
      double sum = 0;
      for (int k = 0; k < CALL; k++) {
        sum += step.run();
      }
      return sum;
    };
  }

  private static Work jumps(Baseline baseline) {
    return repeated(baseline::jump);
  }

  /**
   * The floor is the point sampler's own pass over columns in random order; "column" is a sweep's.
   */
  private static Work columnPasses(Case benchmark, Randomness random) {
    int size = benchmark.size();
    Kernel kernel = kernel(benchmark);
    double[][] columns =
        Stream.generate(() -> Padded.filled(size, 1)).limit(2L * size).toArray(double[][]::new);
    double[] products = Padded.filled(size, 1);
    double[] factors = Padded.filled(size, 1);
    double[] sums = new Selector(size).sums();
    int[] order = IntStream.generate(() -> random.below(2 * size)).limit(16 * CALL).toArray();
    boolean withSums = benchmark.subject().equals("floor");
    boolean signed = benchmark.target().equals("sk");
    int[] next = {0};
    return () -> {
      int first = next[0];
      next[0] = (first + CALL) % order.length;
      for (int k = first; k < first + CALL; k++) {
        if (!withSums) {
          kernel.multiply(products, columns[order[k]]);
        } else if (signed) {
          kernel.signed(products, columns[order[k]], sums);
        } else {
          kernel.arrivals(products, columns[order[k]], factors, sums);
        }
      }
      return products[Padded.FIRST];
    };
  }

  private static Work selections(Case benchmark, Randomness random) {
    Selector selector = new Selector(benchmark.size());
    double[] ones = Padded.filled(benchmark.size(), 1);
    kernel(benchmark).arrivals(ones, ones, ones, selector.sums());
    return repeated(() -> selector.total() + selector.select(random.uniform()));
  }

  /** As many chains as threads, through the public API. */
  private static Work wholeRuns(Case benchmark) {
    Target target = benchmark.build();
    Options options =
        new Options()
            .sampler(SamplerKind.POINT)
            .chains(threads(benchmark))
            .threads(threads(benchmark))
            .burnIn(0)
            .steps(Case.THREADED_JUMPS / threads(benchmark));
    return () -> {
      try (Run run = new Run(target, options)) {
        while (!run.isDone()) {
          run.advance();
        }
        return run.progress();
      }
    };
  }
}
