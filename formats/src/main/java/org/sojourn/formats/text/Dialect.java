package org.sojourn.formats.text;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What parts a line's fields, and which lines hold no data: the rules of every text reader. */
final class Dialect {
  /** In the order that a file's lines are tried for them. A space is the last resort. */
  private static final String SEPARATORS = "\t;,| ";

  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]{3,}[!?])");

  private static final Pattern WORD = Pattern.compile("\\p{L}{3}");
  private static final Pattern SIGNED_OR_FRACTION =
      Pattern.compile("[-+\u2212]\\.?\\d.*|\\d*+[.,]\\d++([eE][-+]?\\d++)?\\D{0,2}");
  private static final Pattern NEARLY_A_NUMBER =
      Pattern.compile(SIGNED_OR_FRACTION + "|\\d++([eE][-+]?\\d++)?\\D{0,2}");

  private Dialect() {}

  /** The first separator that most of these lines hold. */
  static char separatorOf(List<String> lines) {
    List<String> plain =
        lines.stream()
            .filter(line -> !line.startsWith("# "))
            .map(line -> withoutPadding(line.replaceAll("\"[^\"]*+\"", "x")))
            .toList();
    for (int k = 0; k < SEPARATORS.length(); k++) {
      char candidate = SEPARATORS.charAt(k);
      if (candidate == ','
          && lines.stream().anyMatch(Commas::areShownDecimalInTable)
          && 2 * lines.stream().filter(line -> Commas.of(line) != Commas.SEPARATE).count()
              > lines.size()) {
        continue;
      }
      if (2
              * plain.stream()
                  .filter(line -> (candidate == '\t' ? line : line.strip()).indexOf(candidate) >= 0)
                  .count()
          > plain.size()) {
        return candidate;
      }
    }
    return ',';
  }

  /**
   * What parts the cells of one line, in a file whose lines may differ. Any tab beside it is
   * padding.
   */
  static char separatorOf(String line) {
    return (char)
        SEPARATORS.chars().filter(c -> c > ' ' && line.indexOf(c) >= 0).findFirst().orElse('\t');
  }

  /** A tab after a comma or a semicolon only lines the columns up. */
  private static String withoutPadding(String line) {
    return line.replaceAll("(?<=[,;])\t++", "");
  }

  /** Whether a character ends a field, where any separator does. */
  static boolean separates(char c, boolean decimalComma) {
    return isSpace(c) || c == ';' || c == '|' || c == '"' || (c == ',' && !decimalComma);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || c == '\u00a0' || c == '\uFEFF';
  }

  static String trimmed(String cell) {
    return cell.replace('\u00a0', ' ').strip();
  }

  /** Whether a line that begins so is a comment, where no name can begin so. */
  static boolean isComment(String start) {
    return (start.startsWith("#") && !SPREADSHEET_ERROR.matcher(start).lookingAt())
        || start.startsWith("%")
        || start.startsWith("//");
  }

  /**
   * The same for a table's row, where a name may begin with the mark but not with a space after it.
   */
  static boolean isComment(CsvRows.Row row, char separator, int width) {
    return row.get(0).startsWith("# ")
        || (row.get(0).equals("#") && (separator == ' ' || row.filled() != width));
  }

  /**
   * Whether a line above a list of numbers reads as words. One that has the shape of the data and a
   * weight at either end is data with a slip in it.
   *
   * @param width the fields in a line of data, or {@link Fields#ANY_WIDTH}
   */
  static boolean isTitle(List<String> cells, boolean decimalComma, int width) {
    int fields = cells.size();
    IntPredicate isNumber =
        k -> k >= 0 && k < fields && !Double.isNaN(Numbers.parse(cells.get(k), decimalComma));
    if ((width == Fields.ANY_WIDTH || fields == width)
        && (isNumber.test(fields - 1) || hasWeightAtAnEnd(cells))) {
      return false;
    }
    long numbers = IntStream.range(0, fields).filter(isNumber).count();
    return fields > 3
        ? 2 * numbers <= fields && !(isNumber.test(0) && isNumber.test(1))
        : !isNumber.test(0) && !isNumber.test(2);
  }

  /** As in "-1.5 a b c" or "a b 2x", but not in "16 spins in a ring" or the names "1a 1b 1c". */
  private static boolean hasWeightAtAnEnd(List<String> cells) {
    Pattern weight =
        cells.stream().anyMatch(WORD.asPredicate()) ? SIGNED_OR_FRACTION : NEARLY_A_NUMBER;
    return !cells.isEmpty()
        && Stream.of(cells.get(0), cells.get(cells.size() - 1)).anyMatch(weight.asMatchPredicate())
        && cells.stream()
                .filter(NEARLY_A_NUMBER.asMatchPredicate())
                .filter(cell -> !Cells.isNumeric(cell))
                .count()
            < 2;
  }

  /**
   * Whether a line above a table is a comment, or words whose shape cannot be the header's.
   *
   * @param width the commonest number of cells in a row
   * @param filled the same, without empty ones at the end
   * @param aboveHeader whether the next row holds names alone
   */
  static boolean isTitle(
      CsvRows.Row top, char separator, int width, int filled, boolean aboveHeader) {
    // A name before several numbers is a row of data, whatever its length.
    boolean words =
        top.get(0).chars().anyMatch(Character::isLetter)
            && !Cells.isValue(top.get(0))
            && !(top.filled() > 2
                && top.cells().subList(1, top.filled()).stream().allMatch(Cells::isNumeric));
    // R's write.table makes its header one cell short.
    boolean misshapen =
        top.filled() > width
            || top.filled() < filled - 1
            || (top.filled() == 1 && width > 1)
            || (aboveHeader && (width == 1 || separator == ' ' || top.filled() < filled));
    return isComment(top, separator, filled) || (words && misshapen);
  }
}
