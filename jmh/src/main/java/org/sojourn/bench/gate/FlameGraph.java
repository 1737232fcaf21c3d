package org.sojourn.bench.gate;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.sojourn.report.Page;
import org.sojourn.report.Text;

/**
 * A differential flame graph as SVG: widths are the working tree's, and colours the change in
 * share.
 */
final class FlameGraph {
  private static final int WIDTH = 1080;
  private static final int ROW = 18;

  private FlameGraph() {}

  static String of(Profile now, Profile before) {
    Map<String, Double> widths = inclusive(now);
    Map<String, Double> earlier = before.stacks().isEmpty() ? widths : inclusive(before);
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
          double growth = share - earlier.getOrDefault(stack, 0.0);
          String method = Page.escape(stack.substring(stack.lastIndexOf(';') + 1));
          svg.append(
              Text.format(
                  "<svg x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"><title>%s: %.0f%%"
                      + " (%+.0f)</title><rect width=\"100%%\" height=\"100%%\""
                      + " fill=\"hsl(%d,85%%,%.0f%%)\" stroke=\"#999\"/><text x=\"3\""
                      + " y=\"13\">%s</text></svg>",
                  left * WIDTH,
                  (depth - 1 - depth(stack)) * ROW,
                  share * WIDTH,
                  ROW,
                  method,
                  100 * share,
                  100 * growth,
                  growth > 0 ? 25 : 202,
                  96 - Math.min(40, 200 * Math.abs(growth)),
                  method));
        });
    return svg.append("</svg>").toString();
  }

  private static int depth(String stack) {
    return (int) stack.chars().filter(c -> c == ';').count();
  }

  /** Each stack's share with its callees', and every caller before them. */
  private static Map<String, Double> inclusive(Profile profile) {
    Map<String, Double> shares = new TreeMap<>();
    profile
        .stacks()
        .forEach(
            (stack, count) -> {
              for (int end = stack.length(); end > 0; end = stack.lastIndexOf(';', end - 1)) {
                shares.merge(
                    stack.substring(0, end), (double) count / profile.samples(), Double::sum);
              }
            });
    return shares;
  }
}
