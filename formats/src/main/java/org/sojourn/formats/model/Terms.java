package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.density.Layout;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.QuadraticModel;

/** The terms of a quadratic model as a file lists them, with what its comments say of them all. */
final class Terms {
  /** As QUBOTools.jl writes them. Its energy is scale·(terms + offset). */
  private static final Pattern SETTING =
      Pattern.compile(
          "(?i)\\s*[c#][\\s,;\"]+(scale|offset|sense)[\\s,;]+:[\\s,;]*([^\\s;\"]*[^\\s,;\"])[\\s,;\"]*");

  final IntArrayList ends = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();
  private final double[] linear;
  private double scale = 1;
  private double offset;
  private boolean maximised;

  /** How a listed term enters E. */
  enum Convention {
    ONCE("E = sum of h_i x_i + sum of J_ij x_i x_j, each line counted once, "),
    CUT("E = sum of w_ij x_i x_j, each edge counted once, so that a low E is a large cut, "),
    MATRIX("E = x'Mx, so M_ij and M_ji both count, "),
    TRIANGLE("E = x'Mx for a symmetric M, so each listed pair counts twice, "),
    TWICE("E = sum of w_ii x_i + 2 sum of w_ij x_i x_j, so each listed pair counts twice, ");

    private final String text;

    Convention(String text) {
      this.text = text;
    }
  }

  Terms() {
    this(new double[0], 0);
  }

  /** With linear terms that stand apart from the list, in the order of the variables. */
  Terms(double[] linear, double offset) {
    this.linear = linear;
    this.offset = offset;
  }

  int size() {
    return values.size();
  }

  void add(int i, int j, double value) {
    if (size() == QuadraticModel.MAX_PAIRS) {
      throw new InputException("the model passes the limit of %,d terms", QuadraticModel.MAX_PAIRS);
    }
    ends.add(i);
    ends.add(j);
    values.add(value);
  }

  /** Adds the line "i j value". */
  void add(Fields lines, int least, int most) {
    if (lines.size() < 3 || (lines.size() > 3 && !lines.get(3).startsWith("#"))) {
      throw lines.problem(
          "expected 'i j value', but found "
              + Numbers.quoted(lines.text())
              + (lines.size() == 4 && lines.text().contains(",")
                  ? "; a decimal comma needs semicolons or tabs between the fields"
                  : "")
              + (lines.size() > 3 ? "; --format poly reads terms of any order" : ""));
    }
    add(
        lines.whole(0, "a variable", least, most),
        lines.whole(1, "a variable", least, most),
        lines.number(2));
  }

  /** Adds a line whose columns a header has named. */
  void add(Fields lines, TermColumns columns, int most) {
    int[] fields = columns.fieldsOf(lines);
    int first = fields[columns.variables()[0]];
    int second = fields[columns.variables()[1]];
    if (first < 0 || second < 0) {
      throw Numbers.notFinite("", lines.line());
    }
    add(
        lines.whole(first, "a variable", 0, most),
        lines.whole(second, "a variable", 0, most),
        lines.number(fields[columns.weight()]));
  }

  /** Moves to the next line that is no comment, and takes in the settings on the way. */
  boolean nextData(Fields lines) throws IOException {
    while (lines.next()) {
      if (!lines.isComment() && !lines.isLetterComment()) {
        return true;
      }
      takeSetting(lines);
    }
    return false;
  }

  void takeSetting(Fields lines) {
    Matcher setting = SETTING.matcher(lines.text());
    if (setting.matches()) {
      String value = setting.group(2).toLowerCase(Locale.ROOT);
      switch (setting.group(1).toLowerCase(Locale.ROOT)) {
        case "scale" -> scale = Numbers.finite(value, true, lines.line());
        case "offset" -> offset = Numbers.finite(value, true, lines.line());
        default -> maximised = value.startsWith("max");
      }
    }
  }

  void maximise() {
    maximised = true;
  }

  void requireCount(int promised) {
    if (size() != promised) {
      throw new InputException(
          "its header promises %,d terms, but it holds %,d%s",
          promised, size(), size() < promised ? "; it may be truncated" : "");
    }
  }

  boolean hasDiagonal() {
    return any((i, j) -> i - j == 0 ? 1 : 0);
  }

  private boolean any(IntBinaryOperator test) {
    return IntStream.range(0, size())
        .anyMatch(k -> test.applyAsInt(ends.getInt(2 * k), ends.getInt(2 * k + 1)) > 0);
  }

  /** Whether its first line is "n n m" above m terms in 1 to n, as a Matrix Market size line is. */
  boolean beginsWithItsSize() {
    return size() > 2
        && ends.getInt(0) == ends.getInt(1)
        && values.getDouble(0) == size() - 1
        && ends.intStream().allMatch(end -> end >= 1 && end <= ends.getInt(0));
  }

  int[] labelsInUse() {
    // A bit for each number is quickest, unless the numbers lie far apart.
    if (ends.intStream().max().orElse(0) / Long.SIZE > ends.size()) {
      return new IntOpenHashSet(ends).intStream().sorted().toArray();
    }
    BitSet used = new BitSet();
    ends.forEach((int end) -> used.set(end));
    return used.stream().toArray();
  }

  /** A model on these numbered variables, in rising order. */
  Model build(String format, Convention convention, Vartype vartype, int[] numbers) {
    return build(
        format,
        convention,
        vartype,
        numbers,
        Layout.labels(numbers.length, i -> Integer.toString(numbers[i])));
  }

  Model build(
      String format, Convention convention, Vartype vartype, int[] numbers, List<String> labels) {
    if (convention == Convention.TRIANGLE) {
      requireOneTriangle();
    }
    double factor = maximised ? -scale : scale;
    QuadraticModel model = vartype.model(numbers.length).addOffset(factor * offset);
    for (int i = 0; i < linear.length; i++) {
      model.addLinear(i, factor * linear[i]);
    }
    boolean squareIsLinear =
        convention == Convention.ONCE
            || convention == Convention.TWICE
            || (convention != Convention.CUT && vartype == Vartype.BINARY);
    boolean consecutive = numbers[numbers.length - 1] - numbers[0] == numbers.length - 1;
    IntUnaryOperator place =
        number -> consecutive ? number - numbers[0] : Arrays.binarySearch(numbers, number);
    for (int k = 0; k < size(); k++) {
      int i = place.applyAsInt(ends.getInt(2 * k));
      int j = place.applyAsInt(ends.getInt(2 * k + 1));
      double value = factor * values.getDouble(k);
      if (i != j) {
        model.addPair(
            i,
            j,
            convention == Convention.TRIANGLE || convention == Convention.TWICE
                ? 2 * value
                : value);
      } else if (squareIsLinear) {
        model.addLinear(i, value);
      } else {
        model.addOffset(value);
      }
    }
    return new Model(
        format
            + ": "
            + convention.text
            + vartype.values
            + (scale == 1 && offset == 0
                ? ""
                : "; plus its offset " + offset + ", times its scale " + scale)
            + (maximised ? "; negated, since the file maximises" : ""),
        beta -> model.at(beta).withLabels(labels),
        List.of(),
        List.of(),
        convention == Convention.CUT
            ? new Objective("cut", factor * (values.doubleStream().sum() + offset) / 2, -0.5)
            : maximised ? new Objective("maximum", 0, -1) : null);
  }

  private void requireOneTriangle() {
    LongOpenHashSet listed = new LongOpenHashSet();
    if (any((i, j) -> i - j)
        && any((i, j) -> j - i)
        && any(
            (i, j) ->
                listed.add((long) i << 32 | j) && i != j && listed.contains((long) j << 32 | i)
                    ? 1
                    : 0)) {
      throw new InputException(
          "it lists a pair in both orders, but this format lists one triangle; --format coo counts"
              + " each line once");
    }
  }
}
