package org.sojourn.bench.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sojourn.bench.gate.Comparison;
import org.sojourn.bench.measure.Profile;
import org.sojourn.bench.measure.Timing;
import org.sojourn.report.Page;
import org.sojourn.report.Text;

/** A flame graph as SVG. Widths are the working tree's, and only a sure change has a colour. */
final class FlameGraph {
  private static final int WIDTH = 1080;
  private static final int ROW = 18;

  private FlameGraph() {}

  static String of(List<Timing> timings, Comparison comparison) {
    Map<String, Double> widths = Profile.pooled(timings).inclusiveShares();
    widths.values().removeIf(share -> share < 1.0 / WIDTH);
    Map<Timing, Map<String, Double>> shares = new HashMap<>();
    int depth = widths.keySet().stream().mapToInt(FlameGraph::depth).max().orElse(0) + 1;
    StringBuilder svg =
        new StringBuilder(
            Text.format(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-size=\"11\""
                    + " font-family=\"sans-serif\">",
                WIDTH, depth * ROW));
    Map<String, Double> nextFree = new HashMap<>();
    widths.forEach(
        (stack, share) -> {
          String caller = stack.substring(0, Math.max(0, stack.lastIndexOf(';')));
          double left = nextFree.getOrDefault(caller, 0.0);
          nextFree.put(caller, left + share);
          nextFree.put(stack, left);
          double growth =
              comparison.sureChange(
                  timing ->
                      timing.nanosPerJump()
                          * shares
                              .computeIfAbsent(timing, one -> one.profile().inclusiveShares())
                              .getOrDefault(stack, 0.0));
          String method = Page.escape(Profile.innermost(stack));
          svg.append(
              Text.format(
                  "<svg x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"><title>%s: %.0f%%"
                      + "</title><rect width=\"100%%\" height=\"100%%\""
                      + " fill=\"%s\" stroke=\"#999\"/><text x=\"3\""
                      + " y=\"13\">%s</text></svg>",
                  left * WIDTH,
                  (depth - 1 - depth(stack)) * ROW,
                  share * WIDTH,
                  ROW,
                  method,
                  100 * share,
                  colour(growth),
                  method));
        });
    return svg.append("</svg>").toString();
  }

  private static int depth(String stack) {
    return (int) stack.chars().filter(c -> c == ';').count();
  }

  private static String colour(double growth) {
    return growth == 0
        ? "#eee"
        : Text.format(
            "hsl(%d,85%%,%.0f%%)",
            growth > 0 ? 25 : 202, 88 - Math.min(32, 160 * Math.abs(growth)));
  }
}
