package org.sojourn.formats.regression;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.Numbers;

/** One column of a table, whose cells are numbers, words or missing. */
final class Column {
  final String name;

  /** NaN where a cell is missing or a word. */
  private final DoubleArrayList numbers = new DoubleArrayList();

  /** Null where a cell is missing or a number. It ends at the last word. */
  private final List<@Nullable String> words = new ArrayList<>(0);

  private final Map<String, String> known = new HashMap<>(0);
  private boolean hasNumbers;
  private @Nullable String firstWord;
  private long firstWordLine;

  Column(String name) {
    this.name = name;
  }

  void add(String cell, boolean decimalComma, long line) {
    double number = Numbers.parse(cell, decimalComma);
    if (Double.isInfinite(number)) {
      throw Numbers.notFinite(cell, line);
    }
    hasNumbers |= !Double.isNaN(number);
    // Among words, "none" is a word like any other. Among numbers it is a missing cell.
    if (Double.isNaN(number) && (!Cells.isMissing(cell) || cell.equalsIgnoreCase("none"))) {
      words.addAll(Collections.nCopies(numbers.size() - words.size(), null));
      words.add(known.computeIfAbsent(cell, same -> cell));
      if (firstWord == null && !Cells.isMissing(cell)) {
        firstWord = cell;
        firstWordLine = line;
      }
    }
    numbers.add(number);
  }

  int size() {
    return numbers.size();
  }

  boolean hasNumbers() {
    return hasNumbers;
  }

  boolean hasWords() {
    return firstWord != null;
  }

  boolean holds(String word) {
    return known.containsKey(word);
  }

  double number(int row) {
    return numbers.getDouble(row);
  }

  /** Null where the cell is no word. */
  @Nullable String word(int row) {
    return hasWords() && row < words.size() ? words.get(row) : null;
  }

  boolean isMissing(int row) {
    return Double.isNaN(number(row)) && word(row) == null;
  }

  /** Its cell as a name. */
  String text(int row) {
    String word = word(row);
    double number = number(row);
    return word != null
        ? word
        : Double.isNaN(number)
            ? ""
            : number == Math.rint(number) ? Long.toString((long) number) : Double.toString(number);
  }

  List<String> texts() {
    return IntStream.range(0, size()).mapToObj(this::text).toList();
  }

  /** Refuses a column with any word in it. */
  void requireNumbers(String remedy) {
    if (firstWord != null) {
      throw new InputException(
          "line %d: the column %s holds %s, which is no number%s",
          firstWordLine, Numbers.quoted(name), Numbers.quoted(firstWord), remedy);
    }
  }
}
