package org.sojourn.cli;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a count as 9000000, 9e6 or 9M. */
final class Count implements ITypeConverter<Long> {
  private static final Pattern FORM = Pattern.compile("(\\d+\\.?\\d*(?:e\\+?\\d{1,2})?)([kmg]?)");

  @Override
  public Long convert(String text) {
    BigDecimal value = parse(text);
    if (value.doubleValue() >= 1e18) {
      throw new TypeConversionException(
          "'" + text + "' is past the limit: a count must be below 1e18");
    }
    return value.longValue();
  }

  private static BigDecimal parse(String text) {
    Matcher parts = FORM.matcher(text.strip().replace("_", "").toLowerCase(Locale.ROOT));
    if (parts.matches()) {
      BigDecimal value =
          new BigDecimal(parts.group(1))
              .movePointRight(parts.group(2).isEmpty() ? 0 : 3 + 3 * "kmg".indexOf(parts.group(2)));
      if (value.stripTrailingZeros().scale() <= 0) {
        return value;
      }
    }
    throw new TypeConversionException("'" + text + "' is not a count such as 9000000, 9e6 or 9M");
  }

  /**
   * The same as an int. A larger count becomes the largest int, so that its option's own limit
   * refuses it.
   */
  static final class Small implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return (int) parse(text).doubleValue();
    }
  }

  /** Reads a size as 2g, 512m, 1.5GB or a number of bytes. As for Java, k is 1,024. */
  static final class Bytes implements ITypeConverter<Long> {
    private static final Pattern SIZE =
        Pattern.compile("(\\d{1,15}\\.?\\d{0,9}) ?(?:([kmgt])i?)?b?");

    @Override
    public Long convert(String text) {
      Matcher parts = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
      if (!parts.matches()) {
        throw new TypeConversionException("'" + text + "' is not a size such as 2g or 512m");
      }
      return (long)
          Math.scalb(
              Double.parseDouble(parts.group(1)),
              parts.group(2) == null ? 0 : 10 + 10 * "kmgt".indexOf(parts.group(2)));
    }
  }
}
