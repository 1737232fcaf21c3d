package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.density.Layout;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.model.Npy;
import org.sojourn.kernel.Kernels;
import org.sojourn.target.Target;

class ReadersTest {
  /** E = −x₀ + 0.5x₁ + 0.25x₂ − 0.75x₃ + 1.5x₀x₁ − 2x₁x₂ + 0.5x₂x₃ on 0/1, in every text format. */
  static final Map<String, String> TEXTS =
      new TreeMap<>(
          Map.of(
              "coo",
                  "# vartype=BINARY\n"
                      + "0 0 -1\n"
                      + "1 1 5e-1\n"
                      + "2 2 0.25\n"
                      + "3 3 -.75\n"
                      + "0 1 1\n"
                      + "1 0 0.5\n"
                      + "1 2 -2E0\n"
                      + "2 3 0.5\n",
              "qubo",
                  "c a comment\n"
                      + "p qubo 0 4 4 3\n"
                      + "0 0 -1\n"
                      + "1 1 0.5\n"
                      + "2 2 0.25\n"
                      + "3 3 -0.75\n"
                      + "c ---\n"
                      + "0 1 1.5\n"
                      + "1 2 -2\n"
                      + "2 3 0.5\n",
              "matrix", "-1 1 0 0\n0.5 0.5 -2 0\n0 0 0.25 0.25\n0 0 0.25 -0.75\n",
              "named matrix",
                  "name a b c d\na -1 1 0 0\nb 0.5 0.5 -2 0\nc 0 0 0.25 0.25\nd 0 0 0.25 -0.75\n",
              "uai",
                  "MARKOV\n4\n2 2 2 2\n3\n2 0 1\n2 1 2\n2 2 3\n"
                      + table(0, -0.5, 1, -1)
                      + table(0, -0.25, 0, 1.75)
                      + table(0, 0.75, 0, 0.25)));

  static final String DIMOD =
      """
      {"type": "BinaryQuadraticModel", "version": {"bqm_schema": "3.0.0"}, "use_bytes": false, "num_variables": 4,
       "variable_labels": ["a", 7, [0, 1], "d"], "variable_type": "BINARY", "offset": 0.0, "linear_biases": [-1, 0.5, 0.25, -0.75],
       "quadratic_biases": [1.5, -2, 0.5], "quadratic_head": [0, 1, 2], "quadratic_tail": [1, 2, 3]}\
      """;
  static final String GSET = "3 3\n1 2 1\n2 3 -1\n3 1 0.5\n";
  static final String TABLE = "\"\" a b c\nr1 y n NA\nr2 n n y\nr3 y y n\nr4 NA y y\n";
  static final String SPIKES = "time unit\n0.05 a\n0.3 b\n0.1 a\n0.15 a\n0.42 b\n";
  static final double[] MATRIX = {-1, 1.5, 0, 0, 0, 0.5, -2, 0, 0, 0, 0.25, 0.5, 0, 0, 0, -0.75};

  private static double energy(int state) {
    return IntStream.range(0, 16)
        .mapToDouble(k -> MATRIX[k] * (state >> 3 - k / 4 & state >> 3 - k % 4 & 1))
        .sum();
  }

  @TempDir Path folder;

  private static String table(double... logs) {
    return "4\n"
        + Arrays.stream(logs)
            .mapToObj(log -> Double.toString(Math.exp(log)))
            .collect(Collectors.joining(" "))
        + "\n";
  }

  private Path file(byte[] content) {
    try {
      return Files.write(folder.resolve("input"), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path file(String content) {
    return file(content.getBytes(StandardCharsets.UTF_8));
  }

  /** The reported energy of every state, in the toy's order. */
  static double[] energies(Target target) {
    Layout layout = target.layout();
    int size = layout.size();
    return IntStream.range(0, 1 << size)
        .mapToDouble(
            state ->
                target.energyScale()
                    * target
                        .density()
                        .newState(
                            Kernels.scalar(),
                            IntStream.range(0, size)
                                .map(
                                    v ->
                                        (state >> size - 1 - v & 1)
                                            ^ (layout.step()[v] < 0 ? 1 : 0))
                                .toArray())
                        .energy())
        .toArray();
  }

  private static void assertIsTheModel(Path file) {
    double[] expected = IntStream.range(0, 16).mapToDouble(state -> energy(state)).toArray();
    assertThat(energies(ModelFile.read(file, "binary", null).at(1)))
        .containsExactly(expected, within(1e-12));
  }

  static Stream<byte[]> asPeopleSaveIt(String clean) {
    Stream<String> texts =
        Stream.of(
            clean,
            "\uFEFF" + clean,
            clean.replace("\n", "\r\n"),
            clean.replace("\n", "\r"),
            clean.replace(" ", "\t"),
            clean.replace(" ", ","),
            clean.replace(" ", ", "),
            clean.replace(" ", ";").replace(".", ","),
            clean.replace("\n", "\n\n"),
            clean.strip(),
            clean.replace(" ", ",").replace("\n", ",\n"),
            "Saved from the lab notebook\n\n" + clean,
            clean.replace(" ", ",") + ",,\n,,\n");
    return Stream.concat(
        texts.map(text -> text.getBytes(StandardCharsets.UTF_8)),
        Stream.of(
            clean.getBytes(StandardCharsets.UTF_16),
            clean.getBytes(StandardCharsets.UTF_16LE),
            ("\uFEFF" + clean).getBytes(StandardCharsets.UTF_16LE)));
  }

  @Test
  void oneModelInEveryFormatAndEverySpellingHasOneEnergy() {
    TEXTS
        .values()
        .forEach(
            text -> {
              asPeopleSaveIt(text).forEach(bytes -> assertIsTheModel(file(bytes)));
              assertIsTheModel(file(text.toLowerCase(Locale.ROOT)));
              assertIsTheModel(file(text.toUpperCase(Locale.ROOT)));
            });
    assertIsTheModel(file(DIMOD.getBytes(StandardCharsets.UTF_16)));
    assertThat(ModelFile.read(file(DIMOD)).at(1).labels()).containsExactly("a", "7", "[0,1]", "d");
    assertIsTheModel(file(Npz.array(">f4", false, "4, 4", MATRIX)));
    assertIsTheModel(file(Npz.archive(Map.of("Q", Npz.array("<f8", true, "4, 4", MATRIX)))));
  }

  @Test
  void spinFilesKeepTheirSignLabelsAndCoding() {
    double[] expected =
        IntStream.range(0, 8)
            .mapToObj(k -> new int[] {2 * (k >> 2) - 1, (k & 2) - 1, 2 * (k & 1) - 1})
            .mapToDouble(s -> s[0] * s[1] - s[1] * s[2] + 0.5 * s[2] * s[0])
            .toArray();
    asPeopleSaveIt(GSET)
        .forEach(
            bytes ->
                assertThat(energies(ModelFile.read(file(bytes)).at(2)))
                    .containsExactly(expected, within(1e-12)));
    JsonNode result =
        Cli.of(
                "sample",
                file("# vartype=SPIN\n5 5 1\n5 90 -2\n"),
                "--json --sampler scan --steps 50k --beta 0.5 --clamp 90=-1")
            .json();
    assertThat(result.get("labels").toString()).isEqualTo("[\"5\",\"90\"]");
    assertThat(result.get("mean").get(1).asDouble()).isEqualTo(-1);
    assertThat(result.get("mean").get(0).asDouble())
        .isCloseTo(-Math.tanh(1.5), within(4 * result.get("mcse").get(0).asDouble()));
    assertThat(result.get("energy").asDouble())
        .isCloseTo(-3 * Math.tanh(1.5), within(4 * result.get("energy_mcse").asDouble()));
  }

  @Test
  void evidenceIsReadInEachOfItsForms() throws IOException {
    for (String evidence : List.of("2 0 1 3 0", "1\n2 0 1 3 0\n", "0=1\r\n3 = 0\r\n")) {
      JsonNode marginals =
          Cli.of(
                  "sample",
                  file(TEXTS.get("uai").replace("MARKOV", "BAYES")),
                  "--json --steps 100 --evidence",
                  Files.writeString(folder.resolve("evid"), evidence))
              .json()
              .get("marginals");
      assertThat(marginals.get(0) + "" + marginals.get(3)).isEqualTo("[0.0,1.0][1.0,0.0]");
    }
    Cli.of(
            "sample",
            folder.resolve("input"),
            "--evidence",
            Files.writeString(folder.resolve("evid"), "2 0 1 3"))
        .refused("evid", "pairs");
  }

  @Test
  void weightsAreReadInEveryTypeAndOrder() {
    for (String type : List.of("<f8", ">f8", "<f4", "<i8", "<i2")) {
      assertThat(
              Npy.readWeights(file(Npz.weights(Npz.array(type, true, "2, 2", 0, -3, -3, 2))))
                  .weights())
          .isDeepEqualTo(new double[][] {{0, -3}, {-3, 2}});
    }
    Cli.of("sample sk --weights", file(Npz.weights(Npz.array("<f8", true, "2, 2", 0, 1, 2, 0))))
        .refused("weights[0][1] is 2.0");
  }

  @Test
  void badWeightsGetOneMessageThatNamesTheCause() {
    byte[] good = Npz.weights(Npz.array("<f8", false, "2, 2", 0, 1, 1, 0));
    Map.of(
            "NaN",
            Npz.weights(Npz.array("<f8", false, "2, 2", 0, Double.NaN, 1, 0)),
            "Infinity",
            Npz.weights(Npz.array("<f8", false, "2, 2", 0, 1, 1, 1 / 0.0)),
            "not symmetric",
            Npz.weights(Npz.array("<f8", false, "2, 2", 0, 1, 2, 0)),
            "not square",
            Npz.weights(Npz.array("<f8", false, "1, 2", 0, 1)),
            "is truncated",
            Npz.weights(Npz.array("<f8", false, "2, 2", 0, 1, 1)),
            "truncated or damaged",
            Arrays.copyOf(good, good.length / 2),
            "pickled",
            Npz.weights(Npz.array("|O", false, "2, 2")),
            "limit",
            Npz.weights(Npz.array("<f8", false, "1000000, 1000000")))
        .forEach(
            (cause, bytes) -> Cli.of("sample sk --weights", file(bytes)).refused("input", cause));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '~',
      textBlock =
          """
          0 0 1/0 1 2/1 1 3/1 2 1 ! --vartype
          0 1 1/1 2 1/0 2 1 ! give --format
          // vartype=SPIN/0 1 nan ! line 2
          // vartype=SPIN/0 1 1,500 ! decimal mark
          // vartype=SPIN/a b 0.5/0 1 1 ! line 2
          1000000000000 2/1 2 1 ! limit
          3 1000000000000/1 2 1 ! limit
          3 2/1 2 1 ! truncated
          3 1/0 2 1 ! line 2
          p qubo 0 1000000000000 1 0/0 0 1 ! limit
          MARKOV/1000000000000 ! limit
          MARKOV 1 2 1 1 0 2 0.5 ! truncated
          MARKOV 1 2 1 1 0 2 0.5 -1 ! not negative
          MARKOV 1 2 1 1 0 2 0 0 ! no state
          MARKOV 1 2 1 1 0 2 0 1 ! single state
          {"type": "loss-network", "format_version": 2} ! format_version
          {"type": "hard-core", "format_version": 1, "vertexes": []} ! vertexes
          {"type": ! not valid JSON
          """)
  void badModelsGetOneMessageThatNamesTheCause(String lines, String cause) {
    Cli.of("sample", file(lines.replace("//", "#").replace('/', '\n'))).refused(cause);
  }

  @Test
  void tablesAndSpikesAreTheSameHoweverTheyAreSaved() {
    int[][] cells = {{1, 0, -1}, {0, 0, 1}, {1, 1, 0}, {-1, 1, 1}};
    Stream.concat(
            asPeopleSaveIt(TABLE),
            Stream.of(
                    "a,b,c\nTRUE,FALSE,\nFALSE,FALSE,TRUE\nTRUE,TRUE,FALSE\n,TRUE,TRUE",
                    ",a,b,c\n0,1.0,0,\n1,0.0,0,1.0\n2,1.0,1,0.0\n3,,1,1.0",
                    "Votes,,\na,b,c\n1,-1,?\n-1,-1,1\n1,1,-1\nNaN,1,1")
                .map(text -> text.getBytes(StandardCharsets.UTF_8)))
        .forEach(
            bytes -> {
              DataTable table = DataTable.read(file(bytes), null);
              assertThat(table.rows())
                  .as(new String(bytes, StandardCharsets.UTF_8))
                  .isDeepEqualTo(cells);
              assertThat(table.labels()).containsExactly("a", "b", "c");
            });
    assertThat(DataTable.read(file("1,0,NA\n0,0,1\n1,1,0\nNA,1,1"), null).rows())
        .isDeepEqualTo(cells);
    assertThat(DataTable.read(file("0,1,2\n1,0,\n0,0,1\n1,1,0\n,1,1"), null).rows())
        .isDeepEqualTo(cells);
    asPeopleSaveIt(SPIKES)
        .forEach(
            bytes ->
                assertThat(DataTable.ofSpikes(file(bytes), 0.1, false).rows())
                    .isDeepEqualTo(new int[][] {{1, 0}, {2, 0}, {0, 0}, {0, 1}}));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "a,b/1,2/0,-2!negative",
        "a,b/1,2/0,0.5!fractional",
        "a,b/1,0/0,maybe!line 3",
        "a,b,c/1,0,1/0,1/1,1,1!line 3",
        "a,a/1,0/0,1!repeats",
        "a,b/1,NA/0,NA!no observed cell",
        "a,b/1,0/1,0!constant",
        "a,b/1,0/0,5000!0..1000"
      })
  void badTablesGetOneMessageThatNamesTheCause(String lines, String cause) {
    Cli.of("fit", file(lines.replace('/', '\n')), "--out", folder.resolve("model.json"))
        .refused("input", cause);
  }

  @Test
  void anEmptyCellInAMatrixIsNamed() {
    assertThatThrownBy(() -> ModelFile.read(file("0,1,2\n1,,3\n2,3,0\n"), "binary", null))
        .hasMessageContaining("line 2")
        .hasMessageContaining("an empty cell");
  }

  @Test
  void badFirstRowsAreNeverTakenForTitles() {
    assertThatThrownBy(
            () -> DataTable.ofSpikes(file("time,unit\ninf,a\n0.1,b\n0.5,a\n"), 0.1, false))
        .hasMessageContaining("line 2");
    assertThatThrownBy(() -> DataTable.read(file("a,b,c\n1,0,maybe\n0,1,1\n1,1,0\n"), null))
        .hasMessageContaining("line 2");
    assertThatThrownBy(() -> ModelFile.read(file("# vartype=SPIN\nalpha gamma 0.5\n0 1 1\n")))
        .hasMessageContaining("line 2");
  }
}
