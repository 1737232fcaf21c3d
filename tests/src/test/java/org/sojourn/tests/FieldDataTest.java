package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.data.Hints;
import org.sojourn.learn.Family;

/** Tables and spikes in the layouts that the field's own tools write. */
class FieldDataTest {
  private static final int[][] ROWS =
      IntStream.range(0, 24)
          .mapToObj(r -> new int[] {r / 12, r / 8 % 2, r / 2 % 2})
          .toArray(int[][]::new);

  @TempDir Path folder;

  private Path table(String header, BiFunction<Integer, String, String> line, String footer)
      throws IOException {
    return Files.writeString(
        folder.resolve("table"),
        IntStream.range(0, ROWS.length)
            .mapToObj(r -> line.apply(r, ROWS[r][0] + "," + ROWS[r][1] + "," + ROWS[r][2]))
            .collect(Collectors.joining("\n", header + "\n", "\n" + footer)));
  }

  private static void assertIsTheTable(DataTable table) {
    assertThat(table.rows()).isDeepEqualTo(ROWS);
    assertThat(table.labels()).containsExactly("a", "b", "c");
  }

  private static Hints hints(Family family, List<String> columns, String frequency) {
    return new Hints(null, family, columns, List.of(), frequency, null, null);
  }

  @Test
  void idsAndTotalsAreNoUnits() throws IOException {
    assertIsTheTable(
        DataTable.read(table("subject,a,b,c", (r, cells) -> (7 * r % 25) + "," + cells, ""), null));
    assertIsTheTable(
        DataTable.read(
            table("\"\",code,a,b,c", (r, cells) -> r + "," + 3 * r + "," + cells, ""), null));
    assertIsTheTable(
        DataTable.read(
            table(
                ".chain,.iteration,.draw,a,b,c",
                (r, cells) -> "1," + r + "," + r + "," + cells,
                ""),
            null));
    assertIsTheTable(
        DataTable.read(
            table("a,b,c,score", (r, cells) -> cells + "," + Arrays.stream(ROWS[r]).sum(), ""),
            null));
    assertIsTheTable(
        DataTable.read(
            table("name,a,b,c", (r, cells) -> "s" + r + "," + cells, "Total,12,8,12"), null));
    assertIsTheTable(DataTable.read(table("a,b,c", (r, cells) -> cells, "12,8,12"), null));
    assertIsTheTable(
        DataTable.read(table("# a b c", (r, cells) -> cells.replace(',', ' '), ""), null));
    assertIsTheTable(
        DataTable.of(
            table("a,b,c,age", (r, cells) -> cells + "," + (30 + r % 5), ""),
            null,
            hints(null, List.of("a", "b", "c"), null)));
    Path raster =
        Files.write(
            folder.resolve("raster.npy"),
            Npz.array(
                "<i8",
                true,
                "24, 3",
                IntStream.range(0, 72).mapToDouble(k -> ROWS[k % 24][k / 24]).toArray()));
    assertThat(DataTable.read(raster, null).rows()).isDeepEqualTo(ROWS);
  }

  @Test
  void onesAndTwosAndFrequenciesAreNeverGuessed() throws IOException {
    Path coded = table("a,b,c", (r, cells) -> cells.replace('1', '2').replace('0', '1'), "");
    assertThatThrownBy(() -> DataTable.read(coded, null)).hasMessageContaining("--family binary");
    assertIsTheTable(DataTable.of(coded, null, hints(Family.BINARY, List.of(), null)));
    Path patterns =
        Files.writeString(folder.resolve("patterns"), "a,b,n\n0,0,1\n0,1,3\n1,0,0\n1,1,1\n");
    assertThatThrownBy(() -> DataTable.read(patterns, null)).hasMessageContaining("--frequency");
    assertThat(DataTable.of(patterns, null, hints(null, List.of(), "n")).rows())
        .isDeepEqualTo(new int[][] {{0, 0}, {0, 1}, {0, 1}, {0, 1}, {1, 1}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "a.csv!channel,unit,timestamp/1,1,0.05/2,1,0.12/1,1,0.15/2,1,0.31",
        "a.csv!time_ms,neuron_id/50,1/120,2/150,1/310,2",
        "a.dat!# NEST version: 3.6.0/sender\ttime_ms/1\t50.0/2\t120.5/1\t150.0/2\t310.0",
        "a.gdf!1\t50.0\t/2\t120.5\t/1\t150.0\t/2\t310.0",
        "a.txt!1 0.05/2 0.12/1 0.15/2 0.31",
        "a.csv!0.05,0.12/0.15,0.31"
      })
  void spikesHaveTheSameCountsInEveryLayout(String name, String lines) throws IOException {
    assertThat(
            DataTable.ofSpikes(
                    Files.writeString(folder.resolve(name), lines.replace('/', '\n')), 0.1, false)
                .rows())
        .isDeepEqualTo(new int[][] {{1, 0}, {1, 1}, {0, 0}});
  }

  @Test
  void samplesNeedTheirRate() throws IOException {
    int[][] counts = {{1, 0}, {1, 1}, {0, 0}};
    Path list =
        Files.writeString(
            folder.resolve("phy.csv"),
            "spike_times,spike_clusters\n1500,1\n3600,2\n4500,1\n9300,2\n");
    assertThatThrownBy(() -> DataTable.ofSpikes(list, 0.1, false))
        .hasMessageContaining("--sample-rate");
    assertThat(
            DataTable.of(list, 0.1, new Hints(null, null, List.of(), List.of(), null, null, 3e4))
                .rows())
        .isDeepEqualTo(counts);
    Files.write(folder.resolve("spike_clusters.npy"), Npz.array("<i8", false, "4,", 1, 2, 1, 2));
    Files.writeString(folder.resolve("params.py"), "dtype = 'int16'\nsample_rate = 30000.\n");
    assertThat(
            DataTable.ofSpikes(
                    Files.write(
                        folder.resolve("spike_times.npy"),
                        Npz.array("<i8", false, "4, 1", 1500, 3600, 4500, 9300)),
                    0.1,
                    false)
                .rows())
        .isDeepEqualTo(counts);
  }
}
