package org.sojourn.formats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.InputException;
import org.sojourn.formats.ModelFile;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.target.Target;

/** Text matrices that are small or have gaps, and so look like other formats. */
class MatrixShapesTest {
  @TempDir Path folder;

  private static double entry(int row, int column) {
    return row + column + 0.5;
  }

  private static String[][] cells(int size) {
    String[][] cells = new String[size][size];
    for (int k = 0; k < size * size; k++) {
      cells[k / size][k % size] = Double.toString(entry(k / size, k % size));
    }
    return cells;
  }

  private static String joined(String[][] cells, String separator) {
    return Arrays.stream(cells)
        .map(row -> String.join(separator, row))
        .collect(Collectors.joining("\n"));
  }

  private static double energyOfOnes(Target target) {
    int[] ones = IntStream.range(0, target.size()).map(i -> 1).toArray();
    return target.density().newState(Kernels.scalar(), ones).energy();
  }

  private ModelFile read(String text) throws IOException {
    return ModelFile.read(Files.writeString(folder.resolve("input"), text), "binary", null);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6})
  void anEmptyCellAnywhereIsRefusedWithItsLine(int size) {
    for (String separator : List.of(",", ";", "\t", "|", ", ", ",\t")) {
      for (int k = 0; k < size * size; k++) {
        String[][] cells = cells(size);
        cells[k / size][k % size] = "";
        String text = joined(cells, separator);
        assertThatThrownBy(() -> read(text), "%s", text)
            .isInstanceOf(InputException.class)
            .hasMessageContainingAll("line " + (k / size + 1), "an empty cell");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {",\t", ";\t", ",\t\t", " | "})
  void paddingAfterASeparatorIsIgnored(String separator) throws IOException {
    assertThat(energyOfOnes(read(joined(cells(4), separator)).at(1))).isCloseTo(56, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"0,1,50/1,2,4/2,3,2/0,3,0", "4 2/1 2 50/3 4 6", "1,5/20,30", "a;b/1;5/20;30"})
  void codeFencesAreSkipped(String lines) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("input"), ("```csv/" + lines + "/```/").replace("/", "\r\n"));
    assertThat(energyOfOnes(ModelFile.read(file, "spin", null).at(1))).isCloseTo(56, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"n/a", "NaN", "inf", "#DIV/0!", "about 0.5"})
  void aDamagedWeightIsNamedInAnyRowOfAList(String damage) {
    for (int row = 0; row < 5; row++) {
      String[][] terms =
          IntStream.range(0, 5)
              .mapToObj(i -> new String[] {"" + i, "9", "0.5"})
              .toArray(String[][]::new);
      terms[row][2] = damage;
      assertThatThrownBy(() -> read(joined(terms, ",")))
          .hasMessageContainingAll("line " + (row + 1), damage);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gset:0,1,/1,2,-1/2,3,1/0,3,1", "coo:0,1.5,2,/1.5,0,3,/2,3,0,/1,1,4,"})
  void aRefusalSaysWhichFormatWasGuessed(String example) {
    String[] parts = example.split(":", -1);
    assertThatThrownBy(() -> read(parts[1].replace('/', '\n')))
        .hasMessageEndingWith("(read as --format " + parts[0] + ")");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5})
  void numberedRowsAndColumnsAreNames(int size) throws IOException {
    String header =
        IntStream.range(0, size).mapToObj(Integer::toString).collect(Collectors.joining(","));
    for (boolean index : List.of(true, false)) {
      String rows =
          IntStream.range(0, size)
              .mapToObj(i -> (index ? i + "," : "") + String.join(",", cells(size)[i]))
              .collect(Collectors.joining("\n"));
      Target target = read((index ? "," : "") + header + "\n" + rows).at(1);
      assertThat(target.size()).isEqualTo(size);
      assertThat(energyOfOnes(target))
          .isCloseTo(
              IntStream.range(0, size * size).mapToDouble(k -> entry(k / size, k % size)).sum(),
              within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {",0,1,/0,0,1.5,/1,1.5,0,/2,2,3,", ",0,1,2/0,0,1,2/1,1,0,3/2,2,3,0/3,1,1,1"})
  void rowNumbersNeverStandInForALostColumn(String lines) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n')))
        .hasMessageContainingAll("line 1", "fewer columns");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,1,2", "1,2,3", "5,6,7", "0.0,1.0,2.0"})
  void aNumberedMatrixThatIsAlsoAListNeedsItsFormat(String header) {
    for (String separator : List.of(",", " ")) {
      assertThatThrownBy(() -> read((header + "\n0,1,4\n1,0,3\n4,3,0").replace(",", separator)))
          .hasMessageContaining("give --format");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 6})
  void weightsThatRiseByOneAreNoHeader(int size) {
    String withoutLastColumn =
        Arrays.stream(cells(size))
            .map(row -> String.join(",", Arrays.copyOf(row, size - 1)))
            .collect(Collectors.joining("\n"));
    assertThatThrownBy(() -> read(withoutLastColumn)).isInstanceOf(InputException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COO::0 1 0.5/1 2 0.25/2 3 1/0 3 2",
        "Gset:\t4 3:1 2 0.5/2 3 0.25/3 4 3",
        "Gset:4\t3\t:1 2 0.5/2 3 0.25/3 4 3"
      })
  void spacesAndTabsInAnyMixLeaveAListAlone(String example) throws IOException {
    String[] parts = example.split(":", -1);
    List<String> between = List.of(" ", "\t", "\t\t", " \t");
    List<String> around = List.of("", " ", "\t", "\t\t");
    Randomness random = new Randomness(1, 0);
    for (int trial = 0; trial < 500; trial++) {
      StringBuilder text = new StringBuilder(parts[1] + "\n");
      for (String line : parts[2].split("/", -1)) {
        text.append(around.get(random.below(around.size())))
            .append(
                Pattern.compile(" ")
                    .matcher(line)
                    .replaceAll(space -> between.get(random.below(between.size()))))
            .append(around.get(random.below(around.size())))
            .append('\n');
      }
      Path file = Files.writeString(folder.resolve("input"), text);
      assertThatCode(() -> ModelFile.read(file, "spin", null))
          .as("%s", text)
          .doesNotThrowAnyException();
      ModelFile model = ModelFile.read(file, "spin", null);
      assertThat(model.convention()).as("%s", text).startsWith(parts[0]);
      assertThat(energyOfOnes(model.at(1))).isCloseTo(3.75, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COO:0,1,2/0,2,4/1,2,3/2,2,1/0,0,1",
        "COO:,0,1,2/,0,2,4",
        "COO:0,1,2,/0,2,4,",
        "Gset:3,2,/1,2,1/2,3,1",
        "Gset:,3,2,/,1,2,1/,2,3,1"
      })
  void listsWithPaddedRowsStayLists(String example) throws IOException {
    String[] parts = example.split(":", -1);
    ModelFile model =
        ModelFile.read(
            Files.writeString(folder.resolve("input"), parts[1].replace('/', '\n')), "spin", null);
    assertThat(model.convention()).startsWith(parts[0]);
    assertThat(model.at(1).size()).isEqualTo(3);
  }
}
