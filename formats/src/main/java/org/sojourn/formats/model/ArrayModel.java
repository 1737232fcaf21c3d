package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.Target;

/** A quadratic model in NumPy's files: a full matrix, or one that SciPy's save_npz wrote. */
final class ArrayModel {
  private static final Set<String> SCIPY_NAMES =
      Set.of(
          "format",
          "shape",
          "data",
          "row",
          "col",
          "indices",
          "indptr",
          "offsets",
          "coords",
          "_is_array");

  private final Map<String, Npy.Array> arrays;

  private ArrayModel(Map<String, Npy.Array> arrays) {
    this.arrays = arrays;
  }

  static Model read(Path file, @Nullable Vartype given, String format) throws IOException {
    ArrayModel model = new ArrayModel(Npy.readAll(file, Target.MAX_DENSE_VARIABLES));
    boolean sparse = model.arrays.keySet().containsAll(Set.of("format", "shape", "data"));
    return sparse ? model.sparse(given, format) : model.full(given, format);
  }

  private Npy.Array get(String name) {
    Npy.Array array = arrays.get(name);
    if (array == null) {
      throw new InputException("the sparse matrix lacks its array %s", name);
    }
    return array;
  }

  private Model full(@Nullable Vartype given, String format) {
    List<String> matrices =
        arrays.keySet().stream().filter(name -> get(name).dimensions() == 2).toList();
    if (matrices.size() != 1) {
      throw new InputException(
          "expected one square matrix, and at most one vector of linear terms and a number called"
              + " offset, but found %s",
          arrays.keySet());
    }
    double[][] matrix = get(matrices.get(0)).rows();
    ExtraArrays extras = ExtraArrays.of(arrays, matrices, matrix.length, format);
    return MatrixModel.build(matrix, extras.linear(), extras.offset(), null, given)
        .described(extras.reading());
  }

  private Model sparse(@Nullable Vartype given, String format) {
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
    ExtraArrays extras = ExtraArrays.of(arrays, SCIPY_NAMES, size, format);
    if (extras.linear().length != size) {
      throw new InputException(
          "the matrix has %,d rows, but there are %,d linear terms", size, extras.linear().length);
    }
    Terms terms = new Terms(extras.linear(), extras.offset());
    switch (get("format").text()) {
      case "csr", "csc" -> addCompressed(terms, data, size, 1, 1);
      case "coo" -> {
        // SciPy may stack the rows and the columns in one array.
        int[] ends =
            arrays.containsKey("coords")
                ? indices("coords", 2 * data.length, size - 1)
                : IntStream.concat(
                        Arrays.stream(indices("row", data.length, size - 1)),
                        Arrays.stream(indices("col", data.length, size - 1)))
                    .toArray();
        IntStream.range(0, data.length)
            .forEach(k -> terms.add(ends[k], ends[data.length + k], data[k]));
      }
      case "bsr" -> addBlocks(terms, size);
      case "dia" -> addDiagonals(terms, size);
      default ->
          throw new InputException(
              "SciPy's format %s is not read; save matrix.tocsr()",
              Numbers.quoted(get("format").text()));
    }
    return terms
        .build(
            "SciPy sparse matrix",
            Terms.Convention.MATRIX,
            Vartype.settle(null, given),
            IntStream.range(0, size).toArray())
        .described(extras.reading());
  }

  /** E is the same for a matrix and its transpose, so rows and columns need not be told apart. */
  private void addCompressed(Terms terms, double[] data, int size, int height, int width) {
    int blocks = data.length / (height * width);
    int rows = size / height;
    int[] starts = indices("indptr", rows + 1, blocks);
    int[] others = indices("indices", blocks, size / width - 1);
    if (starts[0] != 0
        || starts[rows] != blocks
        || IntStream.range(0, rows).anyMatch(i -> starts[i] > starts[i + 1])) {
      throw damaged("indptr");
    }
    for (int i = 0; i < rows; i++) {
      for (int k = starts[i] * height * width; k < starts[i + 1] * height * width; k++) {
        terms.add(
            i * height + k / width % height,
            others[k / (height * width)] * width + k % width,
            data[k]);
      }
    }
  }

  private void addBlocks(Terms terms, int size) {
    int[] shape = get("data").shape();
    if (shape.length != 3 || size % shape[1] != 0 || size % shape[2] != 0) {
      throw damaged("data");
    }
    addCompressed(terms, get("data").values(), size, shape[1], shape[2]);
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
