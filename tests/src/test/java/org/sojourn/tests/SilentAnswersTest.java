package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.formats.data.DataTable;

/**
 * Kinds of input that once gave a wrong answer with no warning, each with a value in closed form.
 */
class SilentAnswersTest {
  /** An open chain of nine spins with couplings of 0.7, and a field of 0.5 on the first. */
  private static final String CHAIN =
      IntStream.range(0, 8)
          .mapToObj(i -> i + " " + (i + 1) + " -0.7\n")
          .collect(Collectors.joining("", "0 0 -0.5\n", ""));

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static JsonNode sample(Path model, String flags) {
    return Cli.of("sample", model, "--json", flags).json();
  }

  @Test
  void aHugeFieldOrOffsetCostsTheRestNoDigits() throws IOException {
    JsonNode pinned =
        sample(
            file("pinned.coo", "# vartype=SPIN\n" + CHAIN + "9 9 -3e8\n"),
            "--temper on --log-z --steps 20k");
    assertThat(pinned.get("log_z").asDouble() - 3e8)
        .isCloseTo(
            Math.log(2 * Math.cosh(0.5)) + 8 * Math.log(2 * Math.cosh(0.7)),
            within(4 * pinned.get("log_z_mcse").asDouble()));
    JsonNode offset =
        sample(
            file("offset.coo", "# vartype=SPIN\n# offset : 4e18\n" + CHAIN),
            "--temper on --steps 20k");
    assertThat(offset.at("/mean/1").asDouble())
        .isCloseTo(Math.tanh(0.5) * Math.tanh(0.7), within(4 * offset.at("/mcse/1").asDouble()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "e.csv|index,source,target;0,0,1;1,1,2;2,2,3;3,3,4;4,4,5;5,0,5|--seed 1",
        "e.csv|source,target,key;0,1,0;1,2,0;2,3,0;3,4,0;4,5,0;0,5,0|--seed 1",
        "e.txt|0 1;1 2;2 3;3 4;4 5;0 5|--format edges"
      })
  void rowNumbersAndKeysAreNotCouplings(String name, String lines, String flags)
      throws IOException {
    assertThat(
            sample(file(name, lines.replace(';', '\n')), "--vartype spin " + flags)
                .get("log_z")
                .asDouble())
        .isCloseTo(
            Math.log(Math.pow(2 * Math.cosh(1), 6) + Math.pow(2 * Math.sinh(1), 6)), within(1e-9));
  }

  @Test
  void pyAgrumsTablesHaveTheirFirstParentChangingFastest() throws IOException {
    Path model =
        file(
            "agrum.uai",
            """
            BAYES
            3
            2 2 2
            3
            1 0   # rain
            1 1   # hose
            3 0 1 2   # wet
            2
            0.7 0.3
            2
            0.4 0.6
            8
            1 0
            0.2 0.8
            0.5 0.5
            0.1 0.9
            """);
    assertThat(sample(model, "--seed 1").at("/mean/2").asDouble())
        .isCloseTo(0.3 * 0.4 * 0.8 + 0.7 * 0.6 * 0.5 + 0.3 * 0.6 * 0.9, within(1e-9));
  }

  private Path network(String parent, String low, String high, String lastRow) throws IOException {
    return file(
        "net.bif",
        """
        network trial { }
        variable %1$s { type discrete [ 2 ] { %2$s, %3$s }; }
        variable cured { type discrete [ 2 ] { never, soon }; }
        probability ( %1$s ) { table 0.25, 0.75; }
        probability ( cured | %1$s ) {
          (%2$s) 0.8, 0.2;
          (%3$s) %4$s;
        }
        """
            .formatted(parent, low, high, lastRow));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"dose|[0,10]|(10,40]", "daily dose|very low|high", "dose|<10|>=10"})
  void namesMayHoldBracketsSpacesAndSigns(String parent, String low, String high)
      throws IOException {
    Path model = network(parent, low, high, "0.4, 0.6");
    assertThat(sample(model, "--seed 1").at("/mean/1").asDouble()).isCloseTo(0.5, within(1e-9));
    if (!high.contains(",")) {
      String[] clamped = {"sample", model.toString(), "--json", "--clamp", parent + "=" + high};
      assertThat(Cli.run(clamped).json().at("/mean/1").asDouble()).isCloseTo(0.6, within(1e-9));
    }
  }

  @Test
  void statesAreShownByNameAndARowOfZerosIsWarnedOf() throws IOException {
    assertThat(Cli.of("sample", network("dose", "5", "20", "0, 0")).succeeded().out())
        .contains("dose = 20", "cured = soon", "does not sum to 1");
  }

  /** SciPy stores a sparse matrix's layout as three bytes. */
  private Path sparse(String layout, int size, Map<String, byte[]> arrays) throws IOException {
    byte[] header = Npz.array("|S3", false, "");
    byte[] name = java.util.Arrays.copyOf(header, header.length + 3);
    System.arraycopy(layout.getBytes(StandardCharsets.US_ASCII), 0, name, header.length, 3);
    Map<String, byte[]> all = new java.util.HashMap<>(arrays);
    all.putAll(Map.of("format", name, "shape", Npz.array("<i8", false, "2,", size, size)));
    return Files.write(folder.resolve(layout + ".npz"), Npz.archive(all));
  }

  @Test
  void sparseMatricesInBlocksAndDiagonalsAreRead() throws IOException {
    Path pairs =
        sparse(
            "bsr",
            4,
            Map.of(
                "data", Npz.array("<f8", false, "2, 2, 2", 0, 1, 0, 0, 0, 2, 0, 0),
                "indices", Npz.array("<i8", false, "2,", 0, 1),
                "indptr", Npz.array("<i8", false, "3,", 0, 1, 2)));
    assertThat(sample(pairs, "--vartype spin").get("log_z").asDouble())
        .isCloseTo(Math.log(16 * Math.cosh(1) * Math.cosh(2)), within(1e-9));
    int size = 5500;
    Path chain =
        sparse(
            "dia",
            size,
            Map.of(
                "data",
                    Npz.array(
                        "<f8",
                        false,
                        "1, " + size,
                        DoubleStream.generate(() -> 0.5).limit(size).toArray()),
                "offsets", Npz.array("<i8", false, "1,", 1)));
    assertThat(sample(chain, "--vartype spin --steps 10").get("log_z").asDouble())
        .isCloseTo(Math.log(2) + (size - 1) * Math.log(2 * Math.cosh(0.5)), within(1e-6));
  }

  @Test
  void physNoiseIsLeftOutAndNamed() throws IOException {
    file("params.py", "sample_rate = 20000.\n");
    file("cluster_group.tsv", "cluster_id\tgroup\n4\tgood\n7\tnoise\n9\tmua\n");
    Files.write(
        folder.resolve("spike_times.npy"),
        Npz.array(
            "<i8", false, "300,", IntStream.range(0, 300).mapToDouble(k -> 317 * k).toArray()));
    Files.write(
        folder.resolve("spike_clusters.npy"),
        Npz.array(
            "<i8",
            false,
            "300,",
            IntStream.range(0, 300).mapToDouble(k -> new int[] {4, 7, 9}[k % 3]).toArray()));
    DataTable table = DataTable.ofSpikes(folder, 0.02, true);
    assertThat(table.labels()).containsExactly("4", "9");
    assertThat(table.description()).contains("noise left out");
  }

  @Test
  void aListThatIsNotProvedSaysThatItMayHaveGaps() {
    assertThat(
            Cli.of("minimize ising --lattice 7x7x7 --couplings pm --steps 10 --keep 3")
                .succeeded()
                .out())
        .contains("may have gaps");
    assertThat(Cli.of("minimize ising --lattice 5x5 --couplings pm --keep 3").succeeded().out())
        .contains("has no gaps")
        .doesNotContain("WARNING");
  }
}
