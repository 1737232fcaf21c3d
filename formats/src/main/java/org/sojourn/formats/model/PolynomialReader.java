package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Layout;
import org.sojourn.formats.text.Fields;
import org.sojourn.target.Polynomial;
import org.sojourn.target.QuadraticModel;

/** A polynomial with a term on each line: any number of variables, and then a coefficient. */
final class PolynomialReader {
  private PolynomialReader() {}

  static Model read(Path file, @Nullable Vartype given) throws IOException {
    List<int[]> terms = new ArrayList<>();
    DoubleArrayList coefficients = new DoubleArrayList();
    Vartype vartype = given;
    long length = 0;
    try (Fields lines = new Fields(file)) {
      while (lines.next()) {
        Vartype declared = EdgeListReader.declaredVartype(lines);
        if (declared != null) {
          vartype = Vartype.settle(declared, vartype);
        } else if (!lines.isComment() && !(terms.isEmpty() && lines.isTitle())) {
          int last =
              IntStream.range(1, lines.size())
                      .filter(k -> lines.get(k).startsWith("#"))
                      .findFirst()
                      .orElse(lines.size())
                  - 1;
          if (!lines.text().contains(";")
              && lines.text().matches("[^#,]*\\d\\s+-?\\d+,\\d+\\s*(#.*)?")) {
            throw lines.problem("a comma stands beside spaces; write decimals with a point");
          }
          length += last + 1;
          if (length > QuadraticModel.MAX_PAIRS) {
            throw lines.problem(
                "the terms pass the limit of " + QuadraticModel.MAX_PAIRS + " numbers");
          }
          terms.add(
              IntStream.range(0, last)
                  .map(k -> lines.whole(k, "a variable", 0, Integer.MAX_VALUE))
                  .toArray());
          coefficients.add(lines.number(last));
        }
      }
    }
    Vartype kind = Vartype.settle(vartype, null);
    int[] used = terms.stream().flatMapToInt(Arrays::stream).sorted().distinct().toArray();
    Polynomial model =
        kind == Vartype.SPIN ? Polynomial.ofSpins(used.length) : Polynomial.ofBits(used.length);
    for (int k = 0; k < terms.size(); k++) {
      model.addTerm(
          coefficients.getDouble(k),
          Arrays.stream(terms.get(k)).map(number -> Arrays.binarySearch(used, number)).toArray());
    }
    return new Model(
        "Polynomial: E = sum over the lines of the last number times the variables before it, "
            + kind.values,
        beta ->
            model.at(beta).withLabels(Layout.labels(used.length, v -> Integer.toString(used[v]))));
  }
}
