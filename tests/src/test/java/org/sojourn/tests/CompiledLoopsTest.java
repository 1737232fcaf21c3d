package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.density.Density;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.Trajectory;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

/** The scan sampler's long passes allocate nothing, even in a JVM that ran other passes first. */
class CompiledLoopsTest {
  /** Prints the bytes that a warm scan sweep allocates, after other work with column passes. */
  static final class Probe {
    private static final int SWEEPS = 20_000;

    private Probe() {}

    public static void main(String[] arguments) {
      Trajectory path = Trajectory.discarded();
      start(SamplerKind.METROPOLIS, PaperWeights.forSk(100).sk(1)).advance(5000, path);
      Sampler scan = start(SamplerKind.SCAN, PaperWeights.forNeural(100).neural(1, 0, 1));
      scan.advance(4 * SWEEPS, path);
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long before = threads.getCurrentThreadAllocatedBytes();
      scan.advance(SWEEPS, path);
      System.out.print((threads.getCurrentThreadAllocatedBytes() - before) / SWEEPS);
    }

    private static Sampler start(SamplerKind kind, Target target) {
      Density density = target.density();
      Randomness random = new Randomness(1, 0);
      return Dynamics.of(kind)
          .start(density, Kernels.best(), density.disperse(random, false), random, true, null);
    }
  }

  private static long bytesPerSweep(List<String> tuning) throws IOException, InterruptedException {
    assumeTrue(Kernels.vectorBits() >= 256, "this was measured with AVX2 and wider");
    // Compiling in the foreground takes the races out.
    List<String> options = new ArrayList<>(List.of(Kernels.MODULE_OPTION, "-Xbatch"));
    options.addAll(tuning);
    return Long.parseLong(Cli.finish(Cli.jvm(options, Probe.class).start()).succeeded().out());
  }

  @Test
  void theTunedJvmKeepsVectorsInRegisters() throws IOException, InterruptedException {
    assertThat(bytesPerSweep(Kernels.TUNING_OPTIONS)).isZero();
  }

  @Tag("long")
  @Test
  void java17NeedsTheTrapLimit() throws IOException, InterruptedException {
    assumeTrue(Runtime.version().feature() == 17, "later compilers differ");
    assertThat(bytesPerSweep(List.of())).isGreaterThan(1000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sojourn",
        "cli/src/assembly/sojourn.cmd",
        "docs/library.md",
        "python/src/sojourn/_engine.py"
      })
  void usersAreGivenTheSameOptions(String file) {
    assertThat(Path.of("..", file))
        .content()
        .contains(Kernels.TUNING_OPTIONS)
        .contains(Kernels.MODULE_OPTION);
  }
}
