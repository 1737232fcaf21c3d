package org.sojourn.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GateTest {
  private static final Case POINT = Case.parse("point sk 100 1");
  private static final Case PLAIN = Case.parse("plain sk 100 1");
  private static final Profile USUAL =
      new Profile(300, Map.of("VectorKernel.arrivals", 0.6, "Selector.select", 0.4), 0, 0);

  private static Map<String, Measurement> run(double nanos, Profile profile) {
    return Map.of(
        PLAIN.name(),
        new Measurement(PLAIN, 500, 1e6, USUAL),
        POINT.name(),
        new Measurement(POINT, nanos, 1e7, profile));
  }

  private static List<String> failures(
      Map<String, Measurement> first, Map<String, Measurement> again) throws IOException {
    Thresholds local =
        Thresholds.derive("here", List.of(run(49, USUAL), run(50, USUAL), run(51, USUAL)));
    return new Gate(Thresholds.read(Path.of("../profiles/everywhere.txt")), local, true)
        .failures(List.of(PLAIN, POINT), first, suspects -> again);
  }

  private static List<String> failures(Map<String, Measurement> always) throws IOException {
    return failures(always, always);
  }

  @Test
  void noiseAndASuspectThatDoesNotRecurPass() throws IOException {
    assertThat(failures(run(54, USUAL))).isEmpty();
    assertThat(failures(run(80, USUAL), run(50, USUAL))).isEmpty();
  }

  @Test
  void aSlowdownNamesTheBenchmarkTheLimitTheFigureAndTheMethod() throws IOException {
    Profile shifted =
        new Profile(300, Map.of("VectorKernel.arrivals", 0.46, "Selector.select", 0.54), 0, 0);
    assertThat(failures(run(65, shifted)))
        .singleElement()
        .asString()
        .contains("point sk 100 1", "0.130", "0.115", "Selector.select 54% (usually 40%)");
  }

  @Test
  void whatTheRecordingShowsFailsAtAnySpeed() throws IOException {
    assertThat(failures(run(50, new Profile(300, USUAL.shares(), 160_000_000, 0))))
        .singleElement()
        .asString()
        .contains("bytes per jump is 16");
    assertThat(failures(run(50, new Profile(300, USUAL.shares(), 0, 9))))
        .singleElement()
        .asString()
        .contains("deoptimisations");
    assertThat(failures(run(50, new Profile(300, Map.of("ScalarKernel.arrivals", 0.6), 0, 0))))
        .singleElement()
        .asString()
        .contains("scalar share");
  }

  @Test
  void aMissingBenchmarkOrAnEmptyRecordingFails() throws IOException {
    assertThat(failures(Map.of(PLAIN.name(), new Measurement(PLAIN, 500, 1e6, USUAL))))
        .singleElement()
        .asString()
        .contains("missing");
    assertThat(failures(run(50, Profile.EMPTY))).singleElement().asString().contains("empty");
  }

  @Test
  void thresholdsSurviveTheirTextForm(@TempDir Path folder) throws IOException {
    Thresholds derived =
        Thresholds.derive("here", List.of(run(40, USUAL), run(50, USUAL), run(60, USUAL)));
    Thresholds read =
        Thresholds.read(Files.writeString(folder.resolve("limits.txt"), derived.text()));
    assertThat(read.hardware()).isEqualTo("here");
    assertThat(read.find(POINT, "ratio")).isEqualTo(new Thresholds.Limit(0.1, 0.124));
  }
}
