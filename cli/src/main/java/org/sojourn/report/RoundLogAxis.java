package org.sojourn.report;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import org.sojourn.formats.output.Output;

/**
 * A logarithmic axis labelled at round numbers, which stays readable when it spans under a decade.
 */
final class RoundLogAxis extends LogAxis {
  private static final long serialVersionUID = 1;

  RoundLogAxis(String label) {
    super(label);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D canvas, AxisState state, Rectangle2D area, RectangleEdge edge) {
    double decades = Math.log10(getUpperBound() / getLowerBound());
    double[] leads =
        decades > 3
            ? new double[] {1}
            : decades > 1 ? new double[] {1, 2, 5} : new double[] {1, 1.5, 2, 3, 4, 5, 7};
    TextAnchor anchor =
        RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
    List<NumberTick> ticks = new ArrayList<>();
    for (double power = Math.floor(Math.log10(getLowerBound()));
        power <= Math.log10(getUpperBound());
        power += Math.ceil(Math.max(1, decades / 9))) {
      for (double lead : leads) {
        double value = lead * Math.pow(10, power);
        if (getRange().contains(value)) {
          ticks.add(new NumberTick(value, label(value), anchor, TextAnchor.CENTER, 0));
        }
      }
    }
    return ticks;
  }

  private static String label(double value) {
    return value >= 1e6
        ? Output.number(value / 1e6) + "M"
        : value >= 1e3 ? Output.number(value / 1e3) + "k" : Output.number(value);
  }
}
