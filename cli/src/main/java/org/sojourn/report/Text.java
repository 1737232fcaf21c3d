package org.sojourn.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sojourn.stats.Estimate;

/** Figures and labels for people to read. */
public final class Text {
  private Text() {}

  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String template, @Nullable Object... arguments) {
    return String.format(Locale.ROOT, template, arguments);
  }

  /** About three significant digits, and a dash for what is undefined. */
  public static String figure(@Nullable Double value) {
    if (value == null || !Double.isFinite(value)) {
      return "-";
    }
    return value == 0
        ? "0"
        : format(Math.abs(value) >= 100 && Math.abs(value) < 1e12 ? "%,.0f" : "%.3g", value);
  }

  /** Up to ten significant digits. */
  public static String precise(double value) {
    return new java.math.BigDecimal(value, new java.math.MathContext(10))
        .stripTrailingZeros()
        .toPlainString();
  }

  public static String rhat(@Nullable Double value) {
    return value == null ? "-" : format("%.3f", value);
  }

  /**
   * A label, and its mean, standard error, ESS and R-hat. The mean has the digits that its error
   * earns.
   */
  public static List<String> row(String label, Estimate estimate) {
    return row(label, estimate.mean(), estimate.mcse(), estimate.ess(), estimate.rhat());
  }

  static List<String> row(
      String label,
      double mean,
      @Nullable Double error,
      @Nullable Double ess,
      @Nullable Double rhat) {
    boolean plain = error == null || error < 1e-10 || error > 1e9;
    String digits =
        "%."
            + (error == null ? 0 : Math.max(0, 1 - (int) Math.floor(Math.log10(error + 1e-99))))
            + "f";
    return List.of(
        label,
        plain ? format(Math.abs(mean) < 100 ? "%.6g" : "%.9g", mean) : format(digits, mean),
        plain ? figure(error) : format(digits, error),
        figure(ess),
        rhat(rhat));
  }

  /** A mean ± its error, with the digits of {@link #row}. An exact figure stands alone. */
  public static String withError(double mean, @Nullable Double error) {
    List<String> cells = row("", mean, error, null, null);
    return error != null && error == 0 ? cells.get(1) : cells.get(1) + " ± " + cells.get(2);
  }

  /** Text that cannot steer a terminal. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** Aligned columns: the first to the left, and the others to the right. */
  public static String table(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      for (int c = 0; c < widths.length; c++) {
        String cell = printable(row.get(c));
        String padding = " ".repeat(widths[c] - cell.length());
        text.append(c == 0 ? cell + padding : "  " + padding + cell);
      }
      text.append('\n');
    }
    return text.toString();
  }
}
