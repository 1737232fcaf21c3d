package org.sojourn.formats.text;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of a table's cell stands for. */
public final class Cells {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "?", ".");
  private static final Set<String> YES = Set.of("y", "yes", "t", "true");
  private static final Set<String> NO = Set.of("n", "no", "f", "false");
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand |sub-?|column )?(totals?|sums?|means?|average):?");

  private Cells() {}

  public static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether it is a spreadsheet's error, such as #DIV/0! or #NAME?. */
  public static boolean isError(String cell) {
    return cell.startsWith("#") && (cell.endsWith("!") || cell.endsWith("?"));
  }

  /** Whether it names a row that sums the others up. */
  public static boolean isSummary(String cell) {
    return SUMMARY.matcher(cell).matches();
  }

  /** The cell's number, with 1 for yes and 0 for no, or NaN if it has none. */
  public static double number(String cell, boolean decimalComma) {
    String lower = cell.toLowerCase(Locale.ROOT);
    return YES.contains(lower) ? 1 : NO.contains(lower) ? 0 : Numbers.parse(cell, decimalComma);
  }

  /** Whether it is written as a number, with either decimal mark. */
  public static boolean isNumeric(String cell) {
    return !Double.isNaN(Numbers.parse(cell, true));
  }

  public static boolean isValue(String cell) {
    return isMissing(cell) || !Double.isNaN(number(cell, true));
  }
}
