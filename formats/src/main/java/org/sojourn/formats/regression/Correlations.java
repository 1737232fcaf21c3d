package org.sojourn.formats.regression;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.Regression;

/**
 * A square matrix of correlations, from NumPy or from text.
 *
 * @param names of its rows, and of its columns, where it has them
 */
record Correlations(List<List<String>> names, double[][] rows) {
  private static final int LONGEST_SIDE = 10_000;

  static Correlations read(Path file) throws IOException {
    if (Npy.isNumpy(file)) {
      Npy.Array array = onlyArray(file);
      if (array.dimensions() != 2 || array.shape()[0] != array.shape()[1]) {
        throw new InputException(
            "it must be a square matrix, but has the shape %s", Arrays.toString(array.shape()));
      }
      return new Correlations(List.of(), array.rows());
    }
    Sheet sheet =
        Sheet.read(
            file,
            "z",
            (rows, width) -> Regression.requireSize(0, Math.max(rows, width - 1), false));
    List<Column> columns = new ArrayList<>(sheet.columns());
    int named =
        IntStream.range(0, columns.size())
            .filter(k -> !columns.get(k).hasNumbers())
            .findFirst()
            .orElse(0);
    List<String> rowNames =
        columns.size() == sheet.rows() + 1 ? Scores.namesIn(columns.remove(named)) : List.of();
    if (columns.size() != sheet.rows()) {
      throw new InputException(
          "it must be a square matrix, but has %,d rows and %,d columns",
          sheet.rows(), columns.size());
    }
    List<String> header =
        sheet.hasHeader() ? columns.stream().map(column -> column.name).toList() : List.of();
    if (!rowNames.equals(header)
        && rowNames.size() == header.size()
        && Set.copyOf(header).containsAll(rowNames)) {
      throw new InputException("its rows and its columns have their names in different orders");
    }
    // The matrix is symmetric, so its columns will do for rows.
    return new Correlations(
        Stream.of(rowNames, header).filter(list -> !list.isEmpty()).toList(),
        columns.stream().map(Scores::numbersIn).toArray(double[][]::new));
  }

  /** Its names, unless they are only the numbers that R and pandas give to what has none. */
  List<String> ownNames() {
    return names.stream()
        .filter(
            list ->
                !list.get(0).matches("[VX]?[01]")
                    || !list.stream().allMatch(name -> name.matches("[VX]?\\d+")))
        .findFirst()
        .orElse(List.of());
  }

  /** Its names that hold all of these, or none. */
  List<String> namesHolding(List<String> wanted) {
    return names.stream()
        .filter(list -> Set.copyOf(list).containsAll(wanted))
        .findFirst()
        .orElse(List.of());
  }

  static Npy.Array onlyArray(Path file) throws IOException {
    Map<String, Npy.Array> arrays = Npy.readAll(file, LONGEST_SIDE);
    if (arrays.size() != 1) {
      throw new InputException("it must hold one array, but holds %s", arrays.keySet());
    }
    return arrays.values().iterator().next();
  }

  /** Where both files have names, they are matched by name, and otherwise by place. */
  Correlations inOrderOf(List<String> wanted, int size) {
    List<String> holding = namesHolding(wanted);
    List<String> known = holding.isEmpty() ? ownNames() : holding;
    if (known.isEmpty() || wanted.isEmpty()) {
      if (rows.length != size) {
        throw new InputException("it has %,d rows, but there are %,d scores", rows.length, size);
      }
      return this;
    }
    Map<String, Integer> placeOf = new HashMap<>();
    IntStream.range(0, known.size()).forEach(k -> placeOf.put(known.get(k), k));
    int[] places = new int[size];
    for (int j = 0; j < size; j++) {
      places[j] = placeOf.getOrDefault(wanted.get(j), -1);
      if (places[j] < 0) {
        throw new InputException("it has no row for %s", Numbers.quoted(wanted.get(j)));
      }
    }
    return new Correlations(List.of(wanted), among(places));
  }

  double[][] among(int[] places) {
    if (Arrays.equals(places, IntStream.range(0, rows.length).toArray())) {
      return rows;
    }
    return Arrays.stream(places)
        .mapToObj(a -> Arrays.stream(places).mapToDouble(b -> rows[a][b]).toArray())
        .toArray(double[][]::new);
  }
}
