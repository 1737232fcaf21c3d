package org.sojourn.formats.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;

/**
 * The lines of a text model, split at spaces, tabs, commas, semicolons and bars, with empty lines
 * left out. {@link Commas} says where a comma is a decimal mark instead.
 */
public final class Fields implements Closeable {

  /** For data whose lines may hold any number of fields. */
  public static final int ANY_WIDTH = -1;

  private static final Pattern GROUP = Pattern.compile("\"[^\"]*+\"|\\([^()]*+\\)");

  private final TextFile reader;
  private final List<String> fields = new ArrayList<>();
  private String text = "";

  /** The text, without the commas that quotes keep inside a number. */
  private String masked = "";

  private long line;
  private Commas commas = Commas.SEPARATE;
  private boolean decimalComma;
  private final Path file;
  private @Nullable Commas shown;
  private @Nullable Commas quoted;

  public Fields(Path file) throws IOException {
    this.file = file;
    reader = new TextFile(file);
  }

  /** Moves to the next line that holds anything. */
  public boolean next() throws IOException {
    fields.clear();
    while (fields.isEmpty()) {
      String read = reader.readLine();
      if (read == null) {
        return false;
      }
      line++;
      text = read;
      masked = read;
      // Most lines have neither mark, and need no look at what their commas are.
      if (text.indexOf(',') < 0 && text.indexOf(';') < 0) {
        commas = Commas.SEPARATE;
        decimalComma = false;
      } else {
        settleCommas();
      }
      split();
    }
    return true;
  }

  private void settleCommas() throws IOException {
    commas = Commas.of(text);
    if (commas != Commas.SEPARATE && text.indexOf(';') < 0) {
      shown = shown != null ? shown : Commas.shownBy(file);
      // A comma that may part the thousands stays unclear, unless the file has decimal commas.
      boolean settled =
          shown == Commas.DECIMAL || (shown == Commas.SEPARATE && commas != Commas.UNCLEAR);
      commas = settled ? shown : commas;
    }
    decimalComma = commas == Commas.DECIMAL;
    masked = keepsCommas() ? text : Commas.maskedInQuotes(text);
    if (!masked.equals(text)) {
      quoted = quoted != null ? quoted : Commas.inQuotes(file);
      masked = quoted == Commas.SEPARATE ? text : masked;
      decimalComma = quoted == Commas.DECIMAL;
    }
  }

  private void split() {
    boolean keepsCommas = keepsCommas();
    int length = masked.length();
    for (int start = 0; start < length; ) {
      int end = start;
      while (end < length && !Dialect.separates(masked.charAt(end), keepsCommas)) {
        end++;
      }
      if (end > start) {
        fields.add(text.substring(start, end));
      }
      start = end + 1;
    }
  }

  /** Moves to the next line that is no comment. */
  public boolean nextData() throws IOException {
    while (next()) {
      if (!isComment()) {
        return true;
      }
    }
    return false;
  }

  private boolean keepsCommas() {
    return commas == Commas.DECIMAL || commas == Commas.UNCLEAR;
  }

  /** What parts the cells of this line, or of a part of it. */
  private char separatorOf(String part) {
    return Dialect.separatorOf(keepsCommas() ? part.replace(',', '.') : part);
  }

  public boolean hasDecimalComma() {
    return decimalComma;
  }

  public boolean isComment() {
    return Dialect.isComment(get(0));
  }

  /**
   * Whether it is a comment as DIMACS and qbsolv write them. The letter may run into the text,
   * unless the line could be a term.
   */
  public boolean isLetterComment() {
    return is(0, "c")
        || (get(0).regionMatches(true, 0, "c", 0, 1) && !(size() == 3 && isNumber(2)));
  }

  /** Whether a field begins a comment, in a file of numbers alone. */
  public boolean beginsComment(int k) {
    return Dialect.isComment(get(k)) || is(k, "c");
  }

  public int size() {
    return fields.size();
  }

  /** The number of fields before any comment that ends the line. */
  public int sizeBeforeComment() {
    int size = Math.min(1, size());
    while (size < size() && !Dialect.isComment(get(size))) {
      size++;
    }
    return size;
  }

  public String get(int k) {
    return fields.get(k);
  }

  /**
   * The line as a spreadsheet's row: x for each field, and _ for each empty cell. A line that also
   * parts its fields in another way is no such row, and has no empty cells.
   */
  public String cells() {
    char separator = separatorOf(masked);

    StringBuilder cells = new StringBuilder("_");
    for (int at = 0; at < text.length(); at++) {
      if (masked.charAt(at) == separator) {
        cells.append('_');
      } else if (!Dialect.separates(masked.charAt(at), keepsCommas())) {
        cells.setCharAt(cells.length() - 1, 'x');
      }
    }
    long filled = cells.chars().filter(cell -> cell == 'x').count();
    return filled == size() ? cells.toString() : "x".repeat(size());
  }

  /** The cells before any brace, where a cell may be a name with spaces, a quotation or a tuple. */
  public List<String> names() {
    String front = text.indexOf('{') < 0 ? text : text.substring(0, text.indexOf('{'));
    String bare = GROUP.matcher(front).replaceAll(group -> "x".repeat(group.group().length()));
    char separator = separatorOf(bare.strip());
    boolean spaced = bare.strip().indexOf(separator) < 0;
    List<String> names = new ArrayList<>();
    for (int at = 0, start = 0; at <= bare.length(); at++) {
      if (at == bare.length()
          || (spaced ? Dialect.separates(bare.charAt(at), true) : bare.charAt(at) == separator)) {
        String name = Dialect.trimmed(front.substring(start, at));
        names.add(
            name.startsWith("\"") ? name.replaceAll("^\"|\"$", "").replace("\"\"", "\"") : name);
        start = at + 1;
      }
    }
    while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    names.removeIf(name -> spaced && name.isEmpty());
    return names;
  }

  /** Each field as a number, or NaN. */
  public double[] values() {
    return fields.stream().mapToDouble(field -> Numbers.parse(field, decimalComma)).toArray();
  }

  public String text() {
    return text;
  }

  public long line() {
    return line;
  }

  public boolean is(int k, String word) {
    return k < size() && get(k).equalsIgnoreCase(word);
  }

  public boolean isNumber(int k) {
    return k < size() && !Double.isNaN(Numbers.parse(get(k), decimalComma));
  }

  /** Whether the line reads as words, and not as a line of so many fields with a slip in it. */
  public boolean isTitle(int width) {
    return Dialect.isTitle(fields.subList(0, sizeBeforeComment()), decimalComma, width);
  }

  /** The same, for a reader that will pass over a title. The user is told of it. */
  public boolean skipsTitle(int width) {
    if (!isTitle(width)) {
      return false;
    }
    Input.skippedTitle(text);
    return true;
  }

  public double number(int k) {
    return Numbers.finite(get(k), decimalComma, line);
  }

  public int whole(int k, String what, long least, long most) {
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

  public InputException problem(String cause) {
    return line == 0
        ? new InputException("%s", cause)
        : new InputException("line %d: %s", line, cause);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
