package org.sojourn.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.target.Target;
import org.sojourn.testing.Toy;

class RepeatabilityTest {
  private static String figures(Result result) {
    return List.of(
            result.estimates(),
            result.energy(),
            result.blocking(),
            String.valueOf(result.ess()),
            String.valueOf(result.logZ()),
            result.ladder(),
            result.roundTrips(),
            result.best().energy(),
            Arrays.deepToString(result.covariance()))
        .toString();
  }

  static Stream<Options> everyKindOfState() {
    return Stream.concat(
        TrustTest.samplers().stream().map(kind -> new Options().sampler(kind)),
        Stream.of(
            new Options().redraw(0.4),
            new Options().service(ServiceTime.gamma(2)),
            new Options()
                .sampler(SamplerKind.BIRTH_DEATH)
                .intensity(BaseIntensity.periodic(0.5, c -> 0))));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("everyKindOfState")
  void neitherThreadsNorTheKernelNorABreakChangeTheEstimates(Options options) throws IOException {
    assertRepeatable(
        options.chains(2).steps(330_000).burnIn(1000).batch(700),
        "sk9",
        "neural3",
        "neural2 often above three",
        "loss network",
        "factor graph");
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"SCAN", "GIBBS"})
  void norDoTheyWithWalkersOrALadder(SamplerKind kind) throws IOException {
    assertRepeatable(
        new Options().sampler(kind).walkers(16).chains(2).steps(70_000).burnIn(100).batch(70),
        "sk9",
        "neural3",
        "sparse spins");
    assertRepeatable(
        new Options().sampler(kind).temper(Temper.ON).chains(2).steps(25_000).burnIn(100),
        "sk9",
        "loss network",
        "factor graph");
  }

  private static void assertRepeatable(Options options, String... toys) throws IOException {
    for (String name : toys) {
      Target target = Toy.named(name).target();
      String unbroken = figures(Sojourn.sample(target, options.threads(1).kernel("scalar")));
      ByteArrayOutputStream saved = new ByteArrayOutputStream();
      try (Run first = new Run(target, options.threads(2).kernel("vector"))) {
        first.advance();
        first.advance();
        assertThat(first.result().warnings()).anyMatch(warning -> warning.contains("not finished"));
        first.save(new DataOutputStream(saved));
      }
      try (Run second = new Run(target, options)) {
        second.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
        while (!second.isDone()) {
          second.advance();
        }
        assertThat(figures(second.result())).as(name).isEqualTo(unbroken);
      }
    }
  }

  @Test
  void runsEmitTheirPhasesToTheFlightRecorder(@TempDir Path folder) throws IOException {
    try (jdk.jfr.Recording recording = new jdk.jfr.Recording()) {
      recording.enable("org.sojourn.Phase");
      recording.start();
      Sojourn.sample(Target.poisson(1), new Options().steps(1000));
      recording.dump(folder.resolve("run.jfr"));
    }
    assertThat(
            jdk.jfr.consumer.RecordingFile.readAllEvents(folder.resolve("run.jfr")).stream()
                .map(event -> event.getString("phase")))
        .contains("start", "burn-in", "sampling", "summary");
  }
}
