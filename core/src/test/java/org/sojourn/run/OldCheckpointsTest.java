package org.sojourn.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Lattice;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

/**
 * Runs that 3664f0f (format 2) and 5b03f68 (format 3) saved after two rounds end here as they ended
 * there.
 */
class OldCheckpointsTest {
  private static Target target(String engine) {
    return switch (engine) {
      case "packed" -> Lattice.named("4x4").ising(Lattice.Couplings.PM, 1, 0).at(0.3);
      case "graph-at-zero" ->
          new FactorGraph(2, 3).addFactor(new int[] {0, 1}, new double[] {1, 2, 3, 4, 5, 9}).at(0);
      default -> PaperWeights.forSk(4).sk(1.5);
    };
  }

  private static Options options(String engine) {
    Options options = new Options().chains(2).burnIn(100).seed(3);
    return switch (engine) {
      case "exact" -> options.steps(200_000);
      case "walker" -> options.sampler(SamplerKind.POINT).steps(1_000_000);
      case "bundle" -> options.walkers(16).temper(Temper.OFF).steps(40_000);
      case "ladder" -> options.temper(Temper.ON).steps(30_000);
      case "packed" -> options.sampler(SamplerKind.METROPOLIS).walkers(64).steps(40_000);
      case "cluster" -> options.sampler(SamplerKind.CLUSTER).observe("overlap").steps(150_000);
      case "graph-at-zero" -> options.sampler(SamplerKind.GIBBS).observe().steps(300_000);
      default -> options.temper(Temper.ON);
    };
  }

  private static DataInputStream saved(int format, String engine) throws IOException {
    return new DataInputStream(
        new GZIPInputStream(
            OldCheckpointsTest.class.getResourceAsStream(
                "/format-" + format + "/" + engine + ".run.gz")));
  }

  @ParameterizedTest
  @CsvSource({
    "2, exact, 0.5, 200000",
    "2, walker, 0.4999418584373069, 1000000",
    "2, bundle, 0.5006296875, 40000",
    "2, ladder, 0.49911666666666665, 30000",
    "2, until-trusted, 0.4989113389235216, 308636",
    "3, exact, 0.5, 200000",
    "3, walker, 0.4999418584373069, 1000000",
    "3, bundle, 0.5006296875, 40000",
    "3, ladder, 0.49911666666666665, 30000",
    "3, until-trusted, 0.4989113389235216, 308636",
    "3, packed, 7.003906250000469E-4, 40000",
    "3, cluster, 0.4992533333333333, 150000",
    "3, graph-at-zero, 0.9987566666666666, 300000"
  })
  void eachEngineResumesAndIsSavedAgain(int format, String engine, double mean, long steps)
      throws IOException {
    ByteArrayOutputStream again = new ByteArrayOutputStream();
    try (Run old = new Run(target(engine), options(engine));
        DataInputStream in = saved(format, engine)) {
      old.restore(in);
      assertThat(old.result().steps()).isBetween(1L, steps - 1);
      old.save(new DataOutputStream(again));
    }
    try (Run run = new Run(target(engine), options(engine))) {
      run.restore(new DataInputStream(new ByteArrayInputStream(again.toByteArray())));
      while (!run.isDone()) {
        run.advance();
      }
      assertThat(run.result().steps()).isEqualTo(steps);
      assertThat(run.result().estimates().get(1).mean()).isCloseTo(mean, within(1e-12));
    }
  }

  @Test
  void otherOptionsAreRefused() throws IOException {
    for (Options other :
        List.of(options("bundle").seed(4), options("bundle").steps(5), options("ladder"))) {
      try (Run run = new Run(target("bundle"), other);
          DataInputStream in = saved(2, "bundle")) {
        assertThatThrownBy(() -> run.restore(in)).hasMessageContaining("other options");
      }
    }
  }
}
