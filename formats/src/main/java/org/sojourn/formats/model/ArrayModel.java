package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.Target;

/** A quadratic model in NumPy's files: a full matrix, or one that SciPy's save_npz wrote. */
final class ArrayModel {
  private static final Pattern LINEAR =
      Pattern.compile(
          "(?i)[hqbcl]|h_?vec(tor)?|lin(ear)?(["
              + " _]\\w+)?|bias(es)?|((local|external)_)?fields?|arr_[01]");
  private static final String WITH_VECTOR = "matrix+vector";

  private final Map<String, Npy.Array> arrays;

  private ArrayModel(Map<String, Npy.Array> arrays) {
    this.arrays = arrays;
  }

  static Model read(Path file, @Nullable Vartype given, String format) throws IOException {
    ArrayModel model = new ArrayModel(Npy.readAll(file, Target.MAX_DENSE_VARIABLES));
    List<String> vectors = model.named(1);
    boolean sparse = model.arrays.keySet().containsAll(Set.of("format", "shape", "data"));
    return sparse ? model.sparse(given) : model.full(given, vectors, format);
  }

  private Npy.Array get(String name) {
    Npy.Array array = arrays.get(name);
    if (array == null) {
      throw new InputException("the sparse matrix lacks its array %s", name);
    }
    return array;
  }

  private List<String> named(int dimensions) {
    return arrays.keySet().stream().filter(name -> get(name).dimensions() == dimensions).toList();
  }

  private Model full(@Nullable Vartype given, List<String> vectors, String format) {
    List<String> offsets = named(0).stream().filter("offset"::equalsIgnoreCase).toList();
    if (named(2).size() != 1 || offsets.size() > 1) {
      throw new InputException(
          "expected one square matrix, and at most one vector of linear terms and a number called"
              + " offset, but found %s",
          arrays.keySet());
    }
    List<String> linear =
        vectors.stream()
            .filter(
                name ->
                    format.equals(WITH_VECTOR)
                        || (LINEAR.matcher(name).matches() && get(name).kind() != 'b'))
            .toList();
    List<String> others =
        arrays.keySet().stream()
            .filter(
                name ->
                    get(name).dimensions() != 2
                        && !linear.contains(name)
                        && !offsets.contains(name))
            .toList();
    if (linear.size() > 1) {
      throw new InputException("each of %s could be the linear terms; save only one", linear);
    }
    if (!others.isEmpty() && !format.startsWith("matrix")) {
      throw new InputException(
          "beside its matrix it holds %s, which may or may not be part of the model; give --format"
              + " matrix to leave that out, or --format %s to take a vector as the linear terms",
          others, WITH_VECTOR);
    }
    double[][] matrix = get(named(2).get(0)).rows();
    Model model =
        MatrixModel.build(
            matrix,
            linear.isEmpty() ? new double[matrix.length] : get(linear.get(0)).values(),
            offsets.isEmpty() ? 0 : Arrays.stream(get(offsets.get(0)).values()).sum(),
            null,
            given);
    return new Model(
        model.convention()
            + (linear.isEmpty() ? "" : "; h is the array " + Numbers.quoted(linear.get(0)))
            + (others.isEmpty() ? "" : "; " + others + " left out"),
        model.atBeta());
  }

  private Model sparse(@Nullable Vartype given) {
    double[] shape = get("shape").values();
    if (shape.length != 2
        || shape[0] != shape[1]
        || !(shape[0] >= 1 && shape[0] <= Target.MAX_VARIABLES)) {
      throw new InputException(
          "the sparse matrix must be square, within the limit of %,d rows, but its shape is %s",
          Target.MAX_VARIABLES, Numbers.quoted(Arrays.toString(shape)));
    }
    int size = (int) shape[0];
    double[] data = get("data").values();
    Terms terms = new Terms();
    switch (get("format").text()) {
      case "csr", "csc" -> addCompressed(terms, data, size);
      case "coo" -> {
        int[] rows = indices("row", data.length, size - 1);
        int[] columns = indices("col", data.length, size - 1);
        IntStream.range(0, data.length).forEach(k -> terms.add(rows[k], columns[k], data[k]));
      }
      case "dia" -> addDiagonals(terms, size);
      default ->
          throw new InputException(
              "SciPy's format %s is not read; save matrix.tocsr()",
              Numbers.quoted(get("format").text()));
    }
    return terms.build(
        "SciPy sparse matrix",
        Terms.Convention.MATRIX,
        Vartype.settle(null, given),
        IntStream.range(0, size).toArray());
  }

  /** E is the same for a matrix and its transpose, so rows and columns need not be told apart. */
  private void addCompressed(Terms terms, double[] data, int size) {
    int[] starts = indices("indptr", size + 1, data.length);
    int[] others = indices("indices", data.length, size - 1);
    if (starts[0] != 0
        || starts[size] != data.length
        || IntStream.range(0, size).anyMatch(i -> starts[i] > starts[i + 1])) {
      throw damaged("indptr");
    }
    for (int i = 0; i < size; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        terms.add(i, others[k], data[k]);
      }
    }
  }

  private void addDiagonals(Terms terms, int size) {
    double[] offsets = get("offsets").values();
    double[][] diagonals = get("data").rows();
    if (offsets.length != diagonals.length) {
      throw damaged("offsets");
    }
    for (int k = 0; k < offsets.length; k++) {
      for (int column = 0; column < Math.min(size, diagonals[k].length); column++) {
        double row = column - offsets[k];
        if (row >= 0 && row < size) {
          terms.add((int) row, column, diagonals[k][column]);
        }
      }
    }
  }

  private int[] indices(String name, int length, int most) {
    double[] values = get(name).values();
    if (values.length != length
        || !Arrays.stream(values).allMatch(index -> index >= 0 && index <= most)) {
      throw damaged(name);
    }
    return Arrays.stream(values).mapToInt(index -> (int) index).toArray();
  }

  private static InputException damaged(String name) {
    return new InputException(
        "the sparse matrix is damaged: its array %s does not fit the others", name);
  }
}
