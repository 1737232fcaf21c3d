package org.sojourn.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/**
 * A linear axis whose labels have as many decimals as its ticks need, so that no two read the same.
 */
final class DistinctAxis extends org.jfree.chart.axis.NumberAxis {
  private static final long serialVersionUID = 1;

  DistinctAxis(String label) {
    super(label);
  }

  @Override
  public java.text.NumberFormat getNumberFormatOverride() {
    int decimals =
        Math.max(
            0,
            new BigDecimal(getTickUnit().getSize(), new MathContext(3))
                .stripTrailingZeros()
                .scale());
    java.text.NumberFormat format = java.text.NumberFormat.getNumberInstance(Locale.US);
    format.setMinimumFractionDigits(decimals);
    format.setMaximumFractionDigits(decimals);
    return format;
  }
}
