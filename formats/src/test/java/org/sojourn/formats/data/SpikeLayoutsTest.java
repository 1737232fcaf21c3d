package org.sojourn.formats.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.random.Randomness;

/** One recording in many layouts gives one table, or a question. */
class SpikeLayoutsTest {
  @TempDir Path folder;

  private record Spike(double time, int unit) {}

  /** Four units at 10 Hz for 40 s, with no time on the edge of a bin. */
  private static final List<Spike> SPIKES = spikes();

  private static List<Spike> spikes() {
    Randomness random = new Randomness(1, 0);
    return DoubleStream.iterate(0, time -> time < 40, time -> time + random.exponential() / 40)
        .mapToObj(time -> new Spike(Math.floor(time * 1000) / 1000 + 0.0005, random.below(4)))
        .toList();
  }

  private Path write(String header, Function<Spike, String> line) throws IOException {
    return Files.writeString(
        folder.resolve("spikes.csv"),
        header + SPIKES.stream().map(line).collect(Collectors.joining("\n")));
  }

  private static DataTable read(Path file, Map<String, String> roles, Path epochs) {
    return DataTable.of(
        file, 0.02, new Hints(null, null, List.of(), List.of(), null, null, null, roles, epochs));
  }

  private static DataTable read(Path file) {
    return read(file, Map.of(), null);
  }

  private int[][] clean() throws IOException {
    return read(write("time,unit\n", s -> s.time + "," + s.unit)).rows();
  }

  @Test
  void sonataAndBrianAreRead() throws IOException {
    int[][] clean = clean();
    assertThat(
            read(write("timestamps population node_ids\n", s -> 1000 * s.time + " v1 " + s.unit))
                .rows())
        .isDeepEqualTo(clean);
    assertThat(read(write("i,t\n", s -> s.unit + "," + s.time)).rows()).isDeepEqualTo(clean);
  }

  @ParameterizedTest
  @ValueSource(strings = {"session", "trial_index", "sweep", "epoch", "block", "segment_index"})
  void trialsWithClocksOfTheirOwnAreBinnedApart(String name) throws IOException {
    DataTable table =
        read(
            write(
                "time,unit," + name + "\n",
                s -> s.time % 10 + "," + s.unit + "," + (int) (s.time / 10)));
    assertThat(table.rows().length).isBetween(1990, 2000);
    assertThat(Arrays.copyOfRange(table.rows(), 0, 490))
        .isDeepEqualTo(Arrays.copyOfRange(clean(), 0, 490));
    assertThat(table.description()).contains("trials from '" + name);
  }

  @Test
  void aColumnThatTellsSpikesApartIsPartOfTheNameOrIsAskedAbout() throws IOException {
    Function<Spike, String> line = s -> s.time + "," + s.unit % 2 + ",g" + s.unit / 2;
    assertThat(read(write("time,unit,population\n", line)).labels()).hasSize(4);
    Path file = write("time,unit,hemisphere\n", line);
    assertThatThrownBy(() -> read(file)).hasMessageContaining("--role 'hemisphere'=unit");
    assertThat(read(file, Map.of("hemisphere", "unit"), null).labels()).hasSize(4);
    assertThat(read(file, Map.of("hemisphere", "ignore"), null).description())
        .contains("2 units", "'hemisphere' left out");
  }

  @Test
  void millisecondsWithNoNameAreAskedAbout() throws IOException {
    Path file = write("", s -> s.unit + " " + 1000 * s.time);
    assertThatThrownBy(() -> read(file)).hasMessageContaining("--time-unit");
  }

  @Test
  void aPauseIsNamedAndEpochsLeaveItOut() throws IOException {
    int[][] clean = clean();
    Path file = write("time,unit\n", s -> s.time + (s.time > 20 ? 30 : 0) + "," + s.unit);
    assertThat(read(file).warnings()).singleElement().asString().contains("1 pause", "--epochs");
    DataTable kept =
        read(
            file,
            Map.of(),
            Files.writeString(
                folder.resolve("epochs.csv"), "start_ms,stop_ms\n50000,70000\n0,20000\n"));
    assertThat(kept.warnings()).isEmpty();
    assertThat(Arrays.copyOf(kept.rows(), clean.length)).isDeepEqualTo(clean);
  }

  @Test
  void aTablesFrequenciesAreKeptWhenItsColumnsAreChosen() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("table.csv"), "a,b,c,energy,num_occurrences\n0,1,0,-0.5,7\n1,1,1,2,3\n");
    assertThat(DataTable.read(file, null).labels()).containsExactly("a", "b", "c");
    Hints chosen = new Hints(null, null, List.of("a", "b"), List.of(), null, null, null);
    assertThat(DataTable.of(file, null, chosen).description())
        .contains("10 rows", "'c', 'energy' left out");
    Files.writeString(file, "a,b,weight\n0,1,7\n1,1,3\n");
    assertThatThrownBy(() -> DataTable.of(file, null, chosen))
        .hasMessageContaining("--frequency none");
  }
}
