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
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

/** Runs that 3664f0f saved after two rounds end here as they ended there. */
class OldCheckpointsTest {
  private static final Target TARGET = PaperWeights.forSk(4).sk(1.5);

  private static Options options(String engine) {
    Options options = new Options().chains(2).burnIn(100).seed(3);
    return switch (engine) {
      case "exact" -> options.steps(200_000);
      case "walker" -> options.sampler(SamplerKind.POINT).steps(1_000_000);
      case "bundle" -> options.walkers(16).temper(Temper.OFF).steps(40_000);
      case "ladder" -> options.temper(Temper.ON).steps(30_000);
      default -> options.temper(Temper.ON);
    };
  }

  private static DataInputStream saved(String engine) throws IOException {
    return new DataInputStream(
        new GZIPInputStream(
            OldCheckpointsTest.class.getResourceAsStream("/format-2/" + engine + ".run.gz")));
  }

  @ParameterizedTest
  @CsvSource({
    "exact, 0.5, 200000",
    "walker, 0.4999418584373069, 1000000",
    "bundle, 0.5006296875, 40000",
    "ladder, 0.49911666666666665, 30000",
    "until-trusted, 0.4989113389235216, 308636"
  })
  void eachEngineResumesAndIsSavedAgain(String engine, double mean, long steps) throws IOException {
    ByteArrayOutputStream again = new ByteArrayOutputStream();
    try (Run old = new Run(TARGET, options(engine));
        DataInputStream in = saved(engine)) {
      old.restore(in);
      assertThat(old.result().steps()).isBetween(1L, steps - 1);
      old.save(new DataOutputStream(again));
    }
    try (Run run = new Run(TARGET, options(engine))) {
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
      try (Run run = new Run(TARGET, other);
          DataInputStream in = saved("bundle")) {
        assertThatThrownBy(() -> run.restore(in)).hasMessageContaining("other options");
      }
    }
  }
}
