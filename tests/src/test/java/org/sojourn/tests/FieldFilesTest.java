package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.formats.ModelFile;

/** Models in the layouts that the field's own tools write. */
class FieldFilesTest {
  /** E = −2x₁ + x₃ + 3x₁x₂ − x₂x₃ on 0/1. */
  private static final double[] ENERGIES = {0, 1, 0, 0, -2, -1, 1, 1};

  static final Map<String, String> QUBOS =
      new TreeMap<>(
          Map.of(
              "general",
                  "%%MatrixMarket matrix coordinate real general\n"
                      + "%\n"
                      + "3 3 5\n"
                      + "1 1 -2\n"
                      + "3 3 1\n"
                      + "1 2 1\n"
                      + "2 1 2\n"
                      + "2 3 -1\n",
              "symmetric",
                  "%%MatrixMarket matrix coordinate real symmetric\n"
                      + "3 3 4\n"
                      + "1 1 -2\n"
                      + "3 3 1\n"
                      + "2 1 1.5\n"
                      + "3 2 -0.5\n",
              "array", "%%MatrixMarket matrix array real symmetric\n3 3\n-2\n1.5\n0\n0\n-0.5\n1\n",
              "orlib", "1\n3 4\n1 1 2\n3 3 -1\n1 2 -1.5\n2 3 0.5\n",
              "scaled",
                  "c-- a\n"
                      + "c-- b\n"
                      + "c-- c\n"
                      + "c-- d\n"
                      + "c-- e\n"
                      + "c-- f\n"
                      + "c scale : 2\n"
                      + "c offset : 0\n"
                      + "p qubo 0 3 2 2\n"
                      + "0 0 -1\n"
                      + "2 2 0.5\n"
                      + "0 1 1.5\n"
                      + "1 2 -0.5\n",
              "dicts", "0 0 {'weight': -2}\n0 1 {'weight': 3.0}\n1 2 {'weight': -1}\n2 2 {}\n",
              "named", "a a -2\na c 3\nc b -1\nb b 1\n",
              "header", "source target weight\nx x -2\nx y 3\ny z -1\nz z 1\n",
              "counted", "3\n0 0 -2\n0 1 3\n1 2 -1\n2 2 1\n",
              "savetxt", "# couplings\n-2.0 3 0\n0 0 -1\n0 0 1\n"));

  static final Map<String, byte[]> SPARSE =
      Map.of(
          "format",
          new String(Npz.array("<i2", false, "", 0), StandardCharsets.ISO_8859_1)
              .replace("<i2", "|S3")
              .replaceFirst("\0\0$", "csr")
              .getBytes(StandardCharsets.ISO_8859_1),
          "shape",
          Npz.array("<i8", false, "2,", 3, 3),
          "data",
          Npz.array("<f8", false, "4,", -2, 3, -1, 1),
          "indices",
          Npz.array("<i8", false, "4,", 0, 1, 2, 2),
          "indptr",
          Npz.array("<i8", false, "4,", 0, 2, 3, 4));

  static final String NETWORK =
      """
      network garden { }
      variable rain { type discrete [ 2 ] { yes, no }; }
      variable hose { type discrete [ 2 ] { on, off }; }
      variable wet { type discrete [ 2 ] { yes, no }; } // the grass
      probability ( rain ) { table 0.2, 0.8; }
      probability ( hose | rain ) { table 0.1, 0.5, 0.9, 0.5; }
      probability ( wet | rain, hose ) { (no, off) 0, 1; (no, on) 0.5, 0.5; default 1, 0; }
      """;

  @TempDir Path folder;

  static byte[] gzip(byte[] plain) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private void assertIsTheModel(byte[] content, String format) throws IOException {
    Path file = Files.write(folder.resolve("model"), content);
    assertThat(ReadersTest.energies(ModelFile.read(file, "binary", format).at(1)))
        .as(new String(content, StandardCharsets.UTF_8))
        .containsExactly(ENERGIES, within(1e-12));
  }

  @Test
  void oneModelInEveryToolsLayoutHasOneEnergy() throws IOException {
    for (String text : QUBOS.values()) {
      for (String saved :
          List.of(text, "\uFEFF" + text.replace("\n", "\r\n\r\n"), text.replace(' ', '\t'))) {
        assertIsTheModel(saved.getBytes(StandardCharsets.UTF_8), null);
      }
      assertIsTheModel(gzip(text.getBytes(StandardCharsets.UTF_8)), null);
    }
    assertIsTheModel(
        ",source,target,weight\n0,New York,New York,-2\n1,New York,\"a,b\",3\n2,\"a,b\",z,-1\n3,z,z,1\n"
            .getBytes(StandardCharsets.UTF_8),
        null);
    assertIsTheModel(gzip(Npz.archive(SPARSE)), null);
    assertIsTheModel(
        Npz.archive(
            Map.of(
                "q",
                Npz.array("<f8", false, "3,", -2, 0, 1),
                "Q",
                Npz.array("<f8", false, "3, 3", 0, 3, 0, 0, 0, -1, 0, 0, 0))),
        null);
    assertThat(
            Cli.of(
                    "sample",
                    file("a.qubo", QUBOS.get("scaled").replace("offset : 0", "offset : 5")),
                    "--json")
                .json()
                .get("best")
                .get("energy")
                .asDouble())
        .isEqualTo(8);
  }

  @Test
  void arraysBesideASparseMatrixAreUsedOrRefused() throws IOException {
    Map<String, byte[]> arrays = new HashMap<>(SPARSE);
    arrays.put("data", Npz.array("<f8", false, "4,", 0, 3, -1, 0));
    arrays.put("h", Npz.array("<f8", false, "3,", -2, 0, 1));
    assertIsTheModel(Npz.archive(arrays), null);
    arrays.put("solution", Npz.array("<f8", false, "3,", 1, 0, 0));
    assertIsTheModel(Npz.archive(arrays), "matrix");
    Cli.of("sample", folder.resolve("model"), "--vartype binary").refused("solution");
    arrays.remove("solution");
    arrays.put("offset", Npz.array("<f8", false, "", 5));
    Path file = Files.write(folder.resolve("model"), Npz.archive(arrays));
    assertThat(Cli.of("sample", file, "--vartype binary --json").json().at("/best/energy").asInt())
        .isEqualTo(3);
    arrays.put("h", Npz.array("<f8", false, "2,", -2, 0));
    Cli.of("sample", Files.write(file, Npz.archive(arrays)), "--vartype binary").refused("3 rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "3 4/1 1 -2/3 3 1/1 2 3/2 3 -1!coo",
        "3 4/0 0 -2/2 2 1/0 1 3/1 2 -1!coo",
        "3 4/1 1 -2/3 3 1/1 2 1.5/2 3 -0.5!biqmac",
        "3 3 4/1 1 -2/3 3 1/1 2 3/2 3 -1!mtx",
        "2/1 1/1 1 5/3 4/1 1 2/3 3 -1/1 2 -1.5/2 3 0.5!orlib:2"
      })
  void aFileWithTwoReadingsNamesTheFlagThatSettlesIt(String lines, String format)
      throws IOException {
    Cli.of("sample", file("model", lines.replace('/', '\n')), "--vartype binary")
        .refused("--format " + format);
    assertIsTheModel(lines.replace('/', '\n').getBytes(StandardCharsets.UTF_8), format);
  }

  @Test
  void twoSpellingsOfANodeAreNotTwoNodes() throws IOException {
    Cli.of("sample", file("model", "sleep mood 1\nSleep worry 2\n"), "--vartype spin")
        .refused("line 2", "--format edges");
  }

  @Test
  void aStrayVectorIsNoLinearTerm() throws IOException {
    byte[] archive =
        Npz.archive(
            Map.of(
                "solution",
                Npz.array("<f8", false, "3,", 1, 0, 0),
                "Q",
                Npz.array("<f8", false, "3, 3", -2, 3, 0, 0, 0, -1, 0, 0, 1)));
    assertIsTheModel(archive, "matrix");
    Cli.of("sample", folder.resolve("model"), "--vartype binary")
        .refused("solution", "--format matrix");
  }

  private static double first(int variable, Object... arguments) {
    return Cli.of(arguments).json().get("marginals").get(variable).get(0).asDouble();
  }

  @Test
  void networksAreReadInTheOrderThatTheirSumsShow() throws IOException {
    var exactly = within(1e-12);
    assertThat(
            first(
                1,
                "sample --json",
                file(
                    "a.uai",
                    "BAYES 2 2 2 2 1 0 2 0 1\nc root\n2 0.6 0.4 % next\n4 0.9 0.3 0.1 0.7")))
        .isCloseTo(0.66, exactly);
    Path two =
        file(
            "b.uai",
            "BAYES 3 2 2 2 3 1 0 1 1 3 0 1 2 2 0.6 0.4 2 1 0 8 0.9 0.3 0.8 0.4 0.1 0.7 0.2 0.6");
    Cli.of("sample", two).refused("another order", "--format uai-child-slowest");
    assertThat(first(2, "sample --json --format uai-child-slowest", two)).isCloseTo(0.86, exactly);
    assertThat(first(2, "sample --json --format uai-reversed", two)).isCloseTo(0.66, exactly);
    assertThat(first(0, "sample --json", file("c.LG", "MARKOV 1 2 1 1 0 2 1000 1001")))
        .isCloseTo(1 / (1 + Math.E), exactly);
    Cli.of("sample", file("d.uai", "MARKOV 1 2 1 1 0 2 -1 0")).refused("--format uai-log");
    assertThat(first(0, "sample --json --clamp wet=yes", file("garden.bif", NETWORK)))
        .isCloseTo(0.5, exactly);
  }

  @Test
  void aLabelMayBeginAsACommentDoes() throws IOException {
    Path model =
        file(
            "graph.json",
            "{\"format_version\": 1, \"type\": \"hard-core\", \"fugacity\": 1, \"vertices\":"
                + " [\"#1\", \".chain\", \".log_weight\"], \"edges\": []}");
    Path draws = folder.resolve("draws.csv");
    assertThat(
            Cli.of(
                    "sample",
                    model,
                    "--json --steps 1k --evidence",
                    file("e", "# seen: a=b\n#1=1\n"),
                    "--draws",
                    draws)
                .json()
                .get("mean")
                .get(0)
                .asDouble())
        .isEqualTo(1);
    assertThat(Files.readAllLines(draws).get(0))
        .isEqualTo(".chain,.iteration,.draw,#1,x.chain,x.log_weight");
  }

  @Test
  void aPipeIsReadAndABombIsRefusedInASmallHeap() throws Exception {
    Process piped = Cli.jvm(List.of(), Cli.words("sample - --vartype binary --json")).start();
    try (OutputStream in = piped.getOutputStream()) {
      in.write(gzip(QUBOS.get("general").getBytes(StandardCharsets.UTF_8)));
    }
    assertThat(Cli.finish(piped).json().get("best").get("energy").asDouble()).isEqualTo(-2);
    byte[] member = gzip("0 1 1\n".repeat(1 << 20).getBytes(StandardCharsets.UTF_8));
    for (int k = 0; k < 40; k++) {
      Files.write(
          folder.resolve("bomb.gz"), member, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
    Cli.finish(Cli.jvm(List.of("-Xmx32m"), Cli.words("sample", folder.resolve("bomb.gz"))).start())
        .refused("unpacks past the limit");
  }
}
