package org.sojourn.formats.text;

import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sojourn.InputException;

/** Reads numbers as people write them, and nothing that only Java would take for one. */
public final class Numbers {

  /** A double holds every whole number of this many digits. */
  private static final int EXACT_DIGITS = 15;

  private static final int SHOWN_LENGTH = 40;
  private static final Pattern THOUSANDS = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2},\\d{3}");

  private Numbers() {}

  /** The number, or NaN if the text is none. */
  public static double parse(String text, boolean decimalComma) {
    double quick = parseShort(text);
    if (!Double.isNaN(quick)) {
      return quick;
    }
    String plain = (decimalComma ? text.replace(',', '.') : text).replace('\u2212', '-');
    return isDecimal(plain) ? Double.parseDouble(plain) : Double.NaN;
  }

  /**
   * Reads a minus sign, a few digits and a point, or returns NaN. The digits and their power of ten
   * are both exact, so the one division rounds as {@link Double#parseDouble} does.
   */
  private static double parseShort(String text) {
    int start = text.startsWith("-") ? 1 : 0;
    if (text.length() - start > EXACT_DIGITS) {
      return Double.NaN;
    }
    long digits = 0;
    long power = 1;
    int points = 0;
    for (int at = start; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + c - '0';
        power *= points == 0 ? 1 : 10;
      } else if (c != '.' || ++points > 1) {
        return Double.NaN;
      }
    }
    double size = text.length() > start + points ? (double) digits / power : Double.NaN;
    return start == 0 ? size : -size;
  }

  /**
   * A sign, digits with one point among them, and an exponent. A regular expression would keep
   * Java's compiler busy for seconds, while the sampler's loops wait their turn.
   */
  private static boolean isDecimal(String text) {
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    int digits = at - start;
    if (text.startsWith(".", at)) {
      at = afterDigits(text, at + 1);
      digits = at - start - 1;
    }
    if (text.regionMatches(true, at, "e", 0, 1)) {
      int exponent = afterSign(text, at + 1);
      at = afterDigits(text, exponent);
      digits = Math.min(digits, at - exponent);
    }
    return digits > 0 && at == text.length();
  }

  private static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  private static int afterDigits(String text, int start) {
    int at = start;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  /** Whether its comma could part the thousands, as well as be a decimal mark. */
  public static boolean mayPartThousands(String text) {
    return THOUSANDS.matcher(text).matches();
  }

  /** Whether these are whole numbers that rise by one, as numbered columns do. */
  public static boolean countUp(double[] values) {
    return values.length > 1
        && IntStream.range(0, values.length).allMatch(k -> values[k] == Math.rint(values[0]) + k);
  }

  public static double finite(String text, boolean decimalComma, long line) {
    double value = parse(text, decimalComma);
    if (!Double.isFinite(value)) {
      throw notFinite(text, line);
    }
    return value;
  }

  public static InputException notFinite(String text, long line) {
    return new InputException(
        "line %d: expected a finite number, but found %s%s",
        line,
        text.isEmpty() ? "an empty cell" : quoted(text),
        text.contains(",")
            ? "; its comma could be a decimal mark or part the thousands, so write it with a point,"
                + " or put semicolons between the fields"
            : "");
  }

  /** A user's text, short enough for a message. */
  public static String quoted(String text) {
    return "'"
        + (text.length() > SHOWN_LENGTH ? text.substring(0, SHOWN_LENGTH) + "..." : text)
            .replaceAll("\\p{Cntrl}", "?")
        + "'";
  }
}
