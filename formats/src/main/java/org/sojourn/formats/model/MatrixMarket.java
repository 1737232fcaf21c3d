package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** A real matrix in NIST's Matrix Market format, by coordinates or in full. Rows count from 1. */
final class MatrixMarket {
  private MatrixMarket() {}

  static boolean isBanner(Fields lines) {
    return lines.is(0, "%%MatrixMarket") || lines.is(0, "%MatrixMarket");
  }

  static Model read(Path file, @Nullable Vartype given) throws IOException {
    try (Fields lines = new Fields(file)) {
      String banner = "coordinate real general";
      while (lines.next() && (lines.isComment() || lines.skipsTitle(3))) {
        banner =
            isBanner(lines)
                ? IntStream.range(2, lines.size())
                    .mapToObj(lines::get)
                    .collect(Collectors.joining(" "))
                    .toLowerCase(Locale.ROOT)
                : banner;
      }
      if (!banner.matches(
          "(coordinate|array) (real|double|integer|unsigned-integer|pattern)"
              + " (general|symmetric)")) {
        throw new InputException(
            "its banner says %s, but a model needs a real, integer or pattern matrix that is"
                + " general or symmetric",
            Numbers.quoted(banner));
      }
      boolean full = banner.startsWith("array");
      boolean symmetric = banner.endsWith("symmetric");
      if (lines.size() != (full ? 2 : 3) || !lines.get(0).equals(lines.get(1))) {
        throw lines.problem("expected the size line of a square matrix");
      }
      int size =
          lines.whole(
              0, "the number of rows", 1, full ? Target.MAX_DENSE_VARIABLES : Target.MAX_VARIABLES);
      Terms terms =
          full
              ? byColumn(lines, size, symmetric)
              : byCoordinate(lines, size, banner.contains("pattern"));
      return terms.build(
          "Matrix Market",
          symmetric ? Terms.Convention.TRIANGLE : Terms.Convention.MATRIX,
          Vartype.settle(null, given),
          IntStream.rangeClosed(1, size).toArray());
    }
  }

  private static Terms byCoordinate(Fields lines, int size, boolean pattern) throws IOException {
    int count = lines.whole(2, "the number of entries", 0, QuadraticModel.MAX_PAIRS);
    Terms terms = new Terms();
    while (lines.nextData()) {
      if (pattern && lines.size() == 2) {
        terms.add(lines.whole(0, "a row", 1, size), lines.whole(1, "a column", 1, size), 1);
      } else {
        terms.add(lines, 1, size);
      }
    }
    terms.requireCount(count);
    return terms;
  }

  private static Terms byColumn(Fields lines, int size, boolean symmetric) throws IOException {
    Terms terms = new Terms();
    for (int column = 1; column <= size; column++) {
      for (int row = symmetric ? column : 1; row <= size; row++) {
        if (!lines.nextData() || lines.size() != 1) {
          throw lines.problem(
              "expected one entry, for row "
                  + row
                  + " and column "
                  + column
                  + "; it may be truncated");
        }
        if (lines.number(0) != 0) {
          terms.add(row, column, lines.number(0));
        }
      }
    }
    if (lines.nextData()) {
      throw lines.problem("it holds more entries than its size line allows");
    }
    return terms;
  }
}
