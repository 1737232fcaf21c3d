package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Layout;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** Quadratic models with one "i j value" term to a line: dimod's COO, qbsolv's QUBO, and Gset. */
final class EdgeListReader {
  private static final Pattern VARTYPE =
      Pattern.compile("vartype[\\s\",;]*[:=][\\s\",;]*(\\w+)", Pattern.CASE_INSENSITIVE);
  private static final String SUM =
      "E = sum of h_i x_i + sum of J_ij x_i x_j, each line counted once, ";

  private final IntArrayList ends = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();

  private EdgeListReader() {}

  static @Nullable Vartype declaredVartype(Fields lines) {
    if (lines.isNumber(0)) {
      return null;
    }
    Matcher header = VARTYPE.matcher(lines.text());
    return header.find() ? Vartype.named(header.group(1)) : null;
  }

  static Model coo(Path file, @Nullable Vartype given) throws IOException {
    EdgeListReader terms = new EdgeListReader();
    Vartype vartype = given;
    try (Fields lines = new Fields(file)) {
      while (lines.next()) {
        Vartype declared = declaredVartype(lines);
        if (declared != null) {
          vartype = Vartype.settle(declared, vartype);
        } else if (!lines.isComment() && !(terms.values.isEmpty() && lines.isTitle())) {
          terms.add(lines, 0, Integer.MAX_VALUE);
        }
      }
    }
    return terms.build("COO: " + SUM, Vartype.settle(vartype, null), terms.labelsInUse(), true);
  }

  static Model qbsolv(Path file, @Nullable Vartype given) throws IOException {
    EdgeListReader terms = new EdgeListReader();
    try (Fields lines = new Fields(file)) {
      boolean more = lines.next();
      while (more && !(lines.is(0, "p") && lines.is(1, "qubo"))) {
        more = lines.next();
      }
      if (lines.size() != 6) {
        throw lines.problem("expected 'p qubo TOPOLOGY MAXNODES NODES COUPLERS'");
      }
      int size = lines.whole(3, "the number of nodes", 1, Target.MAX_VARIABLES);
      int count =
          lines.whole(4, "the number of node lines", 0, Target.MAX_VARIABLES)
              + lines.whole(5, "the number of couplers", 0, QuadraticModel.MAX_PAIRS);
      terms.addAll(lines, count, 0, size - 1);
    }
    return terms.build(
        "qbsolv QUBO: " + SUM, Vartype.settle(Vartype.BINARY, given), terms.labelsInUse(), true);
  }

  static Model gset(Path file, @Nullable Vartype given) throws IOException {
    EdgeListReader terms = new EdgeListReader();
    try (Fields lines = new Fields(file)) {
      boolean more = lines.nextData();
      while (more && (lines.isTitle() || lines.is(0, "c"))) {
        more = lines.nextData();
      }
      if (lines.size() != 2) {
        throw lines.problem("expected the numbers of vertices and edges");
      }
      int size = lines.whole(0, "the number of vertices", 1, Target.MAX_VARIABLES);
      terms.addAll(
          lines, lines.whole(1, "the number of edges", 0, QuadraticModel.MAX_PAIRS), 1, size);
      return terms.build(
          "Gset: E = sum of w_ij x_i x_j, each edge counted once, so that a low E is a large cut, ",
          Vartype.settle(Vartype.SPIN, given),
          IntStream.rangeClosed(1, size).toArray(),
          false);
    }
  }

  private void addAll(Fields lines, int expected, int least, int most) throws IOException {
    while (lines.nextData()) {
      if (!lines.get(0).regionMatches(true, 0, "c", 0, 1)) {
        add(lines, least, most);
      }
    }
    if (values.size() != expected) {
      throw new InputException(
          "its header promises %,d terms, but it holds %,d%s",
          expected, values.size(), values.size() < expected ? "; it may be truncated" : "");
    }
  }

  private void add(Fields lines, int least, int most) {
    if (lines.size() < 3 || (lines.size() > 3 && !lines.get(3).startsWith("#"))) {
      throw lines.problem(
          "expected 'i j value', but found "
              + Numbers.quoted(lines.text())
              + (lines.size() == 4 && lines.text().contains(",")
                  ? "; a decimal comma needs semicolons between the fields"
                  : ""));
    }
    if (values.size() == QuadraticModel.MAX_PAIRS) {
      throw lines.problem("the model passes the limit of " + QuadraticModel.MAX_PAIRS + " terms");
    }
    ends.add(lines.whole(0, "a variable", least, most));
    ends.add(lines.whole(1, "a variable", least, most));
    values.add(lines.number(2));
  }

  private int[] labelsInUse() {
    return new IntOpenHashSet(ends).intStream().sorted().toArray();
  }

  private Model build(String convention, Vartype vartype, int[] labels, boolean diagonalIsLinear) {
    QuadraticModel model = vartype.model(labels.length);
    for (int k = 0; k < values.size(); k++) {
      int i = Arrays.binarySearch(labels, ends.getInt(2 * k));
      int j = Arrays.binarySearch(labels, ends.getInt(2 * k + 1));
      if (i != j) {
        model.addPair(i, j, values.getDouble(k));
      } else if (diagonalIsLinear) {
        model.addLinear(i, values.getDouble(k));
      } else {
        model.addOffset(values.getDouble(k));
      }
    }
    return new Model(
        convention + vartype.values,
        beta ->
            model
                .at(beta)
                .withLabels(Layout.labels(labels.length, i -> Integer.toString(labels[i]))));
  }
}
