package org.sojourn.formats;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sojourn.InputException;

/**
 * The lines of a text model, split at spaces, tabs, commas, semicolons and bars, with empty lines
 * left out. On a line with semicolons, a comma is a decimal mark.
 */
final class Fields implements Closeable {
  /** The first of these that a line holds parts its cells. Any later one is padding. */
  private static final String CELL_SEPARATORS = ";,|\t";

  private final BufferedReader reader;
  private final List<String> fields = new ArrayList<>();
  private String text = "";
  private long line;
  private boolean decimalComma;

  Fields(Path file) throws IOException {
    reader = Input.text(file);
  }

  /** Moves to the next line that holds anything. */
  boolean next() throws IOException {
    fields.clear();
    while (fields.isEmpty()) {
      String read = reader.readLine();
      if (read == null) {
        return false;
      }
      line++;
      text = Cells.isFence(read) ? "" : read;
      decimalComma = text.indexOf(';') >= 0;
      int start = 0;
      for (int at = 0; at <= text.length(); at++) {
        if (at == text.length() || separates(text.charAt(at))) {
          if (at > start) {
            fields.add(text.substring(start, at));
          }
          start = at + 1;
        }
      }
    }
    return true;
  }

  /** Moves to the next line that is no comment. */
  boolean nextData() throws IOException {
    while (next()) {
      if (!isComment()) {
        return true;
      }
    }
    return false;
  }

  private boolean separates(char c) {
    return c <= ' '
        || c == ';'
        || c == '|'
        || c == '"'
        || c == '\u00a0'
        || c == '\uFEFF'
        || (c == ',' && !decimalComma);
  }

  boolean isComment() {
    return get(0).startsWith("#") || get(0).startsWith("%") || get(0).startsWith("//");
  }

  int size() {
    return fields.size();
  }

  String get(int k) {
    return fields.get(k);
  }

  /**
   * The line as a spreadsheet's row: x for each field, and _ for each empty cell. A line that also
   * parts its fields in another way is no such row, and has no empty cells.
   */
  String cells() {
    char separator =
        (char) CELL_SEPARATORS.chars().filter(c -> text.indexOf(c) >= 0).findFirst().orElse('\t');
    StringBuilder cells = new StringBuilder("_");
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) == separator) {
        cells.append('_');
      } else if (!separates(text.charAt(at))) {
        cells.setCharAt(cells.length() - 1, 'x');
      }
    }
    long filled = cells.chars().filter(cell -> cell == 'x').count();
    return filled == size() ? cells.toString() : "x".repeat(size());
  }

  /** Each field as a number, or NaN. */
  double[] values() {
    return fields.stream().mapToDouble(field -> Numbers.parse(field, decimalComma)).toArray();
  }

  String text() {
    return text;
  }

  long line() {
    return line;
  }

  boolean is(int k, String word) {
    return k < size() && get(k).equalsIgnoreCase(word);
  }

  boolean isNumber(int k) {
    return k < size() && !Double.isNaN(Numbers.parse(get(k), decimalComma));
  }

  /** Whether the line reads as words, and not as a data line with a slip in it. */
  boolean isTitle() {
    long numbers = IntStream.range(0, size()).filter(this::isNumber).count();
    return size() > 3
        ? 2 * numbers <= size() && !(isNumber(0) && isNumber(1))
        : !isNumber(0) && !isNumber(2);
  }

  double number(int k) {
    return Numbers.finite(get(k), decimalComma, line);
  }

  int whole(int k, String what, long least, long most) {
    double value = Numbers.parse(get(k), decimalComma);
    if (!(value >= least && value <= most && value == Math.rint(value))) {
      throw problem(
          String.format(
              Locale.ROOT,
              "%s must be a whole number from %,d to %s%,d, but is %s",
              what,
              least,
              value > most && most > 1e6 ? "the limit of " : "",
              most,
              Numbers.quoted(get(k))));
    }
    return (int) value;
  }

  InputException problem(String cause) {
    return new InputException("line %d: %s", line, cause);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
