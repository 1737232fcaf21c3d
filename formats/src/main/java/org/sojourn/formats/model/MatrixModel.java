package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** A quadratic model as a full matrix M, with E = xᵀMx: from .npy, .npz or CSV. */
final class MatrixModel {
  private MatrixModel() {}

  static Model fromCsv(Path file, @Nullable Vartype given) throws IOException {
    List<CsvRows.Row> rows = new ArrayList<>();
    List<double[]> numbers = new ArrayList<>();
    boolean decimalComma;
    try (CsvRows csv = new CsvRows(file)) {
      decimalComma = csv.hasDecimalComma();
      for (CsvRows.Row row = csv.nextFilled(); row != null; row = csv.nextFilled()) {
        if (Math.max(row.size(), rows.size()) > Target.MAX_DENSE_VARIABLES + 1) {
          throw new InputException(
              "line %d: the matrix passes the limit of %,d rows and columns",
              row.line(), Target.MAX_DENSE_VARIABLES);
        }
        double[] values =
            row.cells().stream()
                .mapToDouble(cell -> Numbers.parse(cell, csv.hasDecimalComma()))
                .toArray();
        numbers.add(values);
        // Only the first row, and rows that will be complained of, keep all their text.
        boolean keep = rows.isEmpty() || !Arrays.stream(values).skip(1).allMatch(Double::isFinite);
        rows.add(keep ? row : new CsvRows.Row(row.line(), List.of(row.get(0))));
      }
    }
    if (rows.isEmpty()) {
      throw new InputException("it holds no matrix");
    }
    CsvRows.Row top = rows.get(0);
    int width = numbers.get(numbers.size() - 1).length;
    boolean header =
        rows.size() > 1
            && (top.get(0).isEmpty()
                || top.cells().stream().noneMatch(Cells::isNumeric)
                || (Numbers.countUp(numbers.get(0)) && rows.size() == top.size() + 1));
    if (header && top.get(0).isEmpty() && holdsFraction(numbers.get(0))) {
      throw new InputException(
          "line %d: it begins with an empty cell, and its fractions look like weights, not names;"
              + " fill the cell, or name the columns with words or whole numbers",
          top.line());
    }
    int first = header ? 1 : 0;
    int size = rows.size() - first;
    boolean rowNames =
        width == size + 1
            && (header
                ? top.size() == size || top.get(0).isEmpty() || !Cells.isNumeric(rows.get(1).get(0))
                : !Cells.isNumeric(top.get(0)));
    double[][] matrix = new double[size][];
    for (int i = 0; i < size; i++) {
      double[] values = numbers.get(first + i);
      CsvRows.Row row = rows.get(first + i);
      boolean fits = values.length == size + (rowNames ? 1 : 0);
      // A word among the numbers explains more than the shape does. The first cell may be a name.
      IntStream.range(fits ? values.length - size : 1, values.length)
          .filter(k -> !Double.isFinite(values[k]) && (fits || !row.get(k).isEmpty()))
          .forEach(k -> Numbers.finite(row.get(k), decimalComma, row.line()));
      if (!fits) {
        throw new InputException(
            "line %d: the matrix is not square: it has %d rows, and this one has %d fields",
            row.line(), size, values.length);
      }
      matrix[i] = Arrays.copyOfRange(values, values.length - size, values.length);
    }
    List<String> names =
        rowNames ? rows.stream().skip(first).map(row -> row.get(0)).toList() : null;
    return build(
        matrix, new double[size], 0, header ? columnNames(top, size, names) : names, given);
  }

  private static boolean holdsFraction(double[] values) {
    return Arrays.stream(values).skip(1).allMatch(Double::isFinite)
        && Arrays.stream(values).skip(1).anyMatch(value -> value != Math.rint(value));
  }

  private static List<String> columnNames(
      CsvRows.Row top, int size, @Nullable List<String> rowNames) {
    if (top.size() < size || top.size() > size + 1) {
      throw new InputException(
          "line %d: the header has %d names for %d rows", top.line(), top.size(), size);
    }
    List<String> names = top.cells().subList(top.size() - size, top.size());
    if (names.contains("")) {
      throw new InputException(
          "line %d: the header has an empty cell, so it names fewer columns than the %d rows",
          top.line(), size);
    }
    if (rowNames != null
        && !rowNames.equals(names)
        && Set.copyOf(rowNames).equals(Set.copyOf(names))) {
      throw new InputException("its rows and columns have the same names in different orders");
    }
    return names;
  }

  static Model build(
      double[][] matrix,
      double[] linear,
      double offset,
      @Nullable List<String> labels,
      @Nullable Vartype given) {
    int size = matrix.length;
    if (matrix[0].length != size || linear.length != size) {
      throw new InputException(
          "expected a square matrix and a linear term for each row, but the matrix is %d by %d and"
              + " there are %d",
          size, matrix[0].length, linear.length);
    }
    if (labels != null && Set.copyOf(labels).size() < size) {
      throw new InputException("two of its variables have the same name");
    }
    Vartype vartype = Vartype.settle(null, given);
    QuadraticModel model = vartype.model(size).addOffset(offset);
    for (int i = 0; i < size; i++) {
      model.addLinear(i, linear[i]);
      for (int j = 0; j < size; j++) {
        if (!Double.isFinite(matrix[i][j])) {
          Checks.finite("entry [" + i + "][" + j + "]", matrix[i][j]);
        }
        if (j < i && matrix[i][j] + matrix[j][i] != 0) {
          model.addPair(i, j, matrix[i][j] + matrix[j][i]);
        }
      }
      if (vartype == Vartype.SPIN) {
        model.addOffset(matrix[i][i]);
      } else {
        model.addLinear(i, matrix[i][i]);
      }
    }
    String convention =
        "Matrix: E = x'Mx + h'x + offset, so M_ij and M_ji both count, and the diagonal is "
            + (vartype == Vartype.SPIN ? "a constant, " : "linear, ")
            + vartype.values;
    return new Model(
        convention, beta -> labels == null ? model.at(beta) : model.at(beta).withLabels(labels));
  }
}
