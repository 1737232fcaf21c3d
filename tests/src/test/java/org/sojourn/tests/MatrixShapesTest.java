package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.InputException;
import org.sojourn.formats.ModelFile;
import org.sojourn.kernel.Kernels;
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

  private ModelFile read(String text) throws IOException {
    return ModelFile.read(Files.writeString(folder.resolve("input"), text), "binary", null);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6})
  void anEmptyCellAnywhereIsRefusedWithItsLine(int size) {
    for (String separator : List.of(",", ";", "\t", ", ")) {
      for (int k = 0; k < size * size; k++) {
        String[][] cells = cells(size);
        cells[k / size][k % size] = "";
        String text =
            Arrays.stream(cells)
                .map(row -> String.join(separator, row))
                .collect(Collectors.joining("\n"));
        assertThatThrownBy(() -> read(text), "%s", text)
            .isInstanceOf(InputException.class)
            .hasMessageContainingAll("line " + (k / size + 1), "an empty cell");
      }
    }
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
      int[] ones = IntStream.range(0, size).map(i -> 1).toArray();
      assertThat(target.size()).isEqualTo(size);
      assertThat(target.density().newState(Kernels.scalar(), ones).energy())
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
  @ValueSource(strings = {"0,1,2/0,1,4/1,0,3/4,3,0", "1 2 3/0 1 4/1 0 3/4 3 0"})
  void aNumberedMatrixThatIsAlsoAListNeedsItsFormat(String lines) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n'))).hasMessageContaining("--format");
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
