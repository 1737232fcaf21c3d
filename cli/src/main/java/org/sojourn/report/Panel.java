package org.sojourn.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYItemRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jfree.data.xy.XYDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** One plot. Series differ in marker as well as in Okabe and Ito's colour-blind-safe colours. */
public final class Panel {
  static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x000000, 0x56b4e9, 0x888888
  };
  private static final Shape[] MARKERS = {
    new Ellipse2D.Double(-3, -3, 6, 6),
    new Rectangle2D.Double(-2.7, -2.7, 5.4, 5.4),
    ShapeUtils.createUpTriangle(3.4f),
    ShapeUtils.createDownTriangle(3.4f),
    ShapeUtils.createDiamond(3.6f),
    ShapeUtils.createRegularCross(3.4f, 0.7f),
    ShapeUtils.createDiagonalCross(2.6f, 0.5f),
    new Rectangle2D.Double(-4, -1.5, 8, 3)
  };

  /** How a series is drawn. */
  public enum Style {
    MARKED_LINE,
    LINE,
    MARKERS,
    DOTS,
    TICKS,
    RINGS,
    LARGE_SQUARES
  }

  /** A point, with the half-width of its error bar. */
  public record Point(double x, double y, double error) {}

  private final XYPlot plot = new XYPlot();
  private final JFreeChart chart;
  private final List<LegendItem> legend = new ArrayList<>();
  private int layers;

  public Panel(String title, String horizontal, boolean logX, String vertical, boolean logY) {
    plot.setDomainAxis(axis(horizontal, logX));
    plot.setRangeAxis(axis(vertical, logY));
    plot.setDomainGridlinePaint(new Color(0xdddddd));
    plot.setRangeGridlinePaint(new Color(0xdddddd));
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    chart = new JFreeChart(title, FONT.deriveFont(Font.BOLD, 14), plot, false);
    chart.setBackgroundPaint(Color.WHITE);
  }

  public Panel(String title, String horizontal, String vertical) {
    this(title, horizontal, false, vertical, false);
  }

  private static ValueAxis axis(String label, boolean logarithmic) {
    ValueAxis axis = logarithmic ? new RoundLogAxis(label) : new DistinctAxis(label);
    if (axis instanceof NumberAxis linear) {
      linear.setAutoRangeIncludesZero(false);
      linear.setAutoRangeStickyZero(false);
      linear.setStandardTickUnits(
          Set.of("variable", "units", "step", "column", "predictors").contains(label)
              ? NumberAxis.createIntegerTickUnits(Locale.US)
              : NumberAxis.createStandardTickUnits(Locale.US));
    }
    axis.setLabelFont(FONT);
    axis.setLabelInsets(new org.jfree.chart.ui.RectangleInsets(3, 6, 6, 6));
    axis.setTickLabelFont(FONT.deriveFont(12f));
    return axis;
  }

  /**
   * Adds a series, less any points that the axes cannot show. An empty name keeps it out of the
   * legend.
   */
  public Panel add(String name, int colour, Style style, List<Point> points) {
    YIntervalSeries series = new YIntervalSeries(name, false, true);
    boolean logY = plot.getRangeAxis() instanceof RoundLogAxis;
    for (Point p : points) {
      double error = Double.isFinite(p.error) ? p.error : 0;
      if (Double.isFinite(p.y) && !(logY && p.y <= 0)) {
        series.add(p.x, p.y, logY ? Math.max(p.y - error, p.y / 3) : p.y - error, p.y + error);
      }
    }
    if (series.getItemCount() == 0) {
      return this;
    }
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    data.addSeries(series);
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setDrawYError(points.stream().anyMatch(p -> p.error > 0));
    renderer.setSeriesPaint(
        0,
        new Color(
            style == Style.RINGS || style == Style.LARGE_SQUARES
                ? 0x333333
                : COLOURS[colour % COLOURS.length]));
    renderer.setSeriesStroke(0, new BasicStroke(1.2f));
    renderer.setDefaultLinesVisible(style == Style.MARKED_LINE || style == Style.LINE);
    renderer.setDefaultShapesVisible(style != Style.LINE);
    renderer.setDefaultShapesFilled(style != Style.RINGS && style != Style.LARGE_SQUARES);
    renderer.setUseOutlinePaint(!renderer.getDefaultShapesFilled());
    renderer.setSeriesOutlinePaint(0, new Color(0x333333));
    renderer.setSeriesOutlineStroke(0, new BasicStroke(0.7f));
    renderer.setSeriesShape(
        0,
        switch (style) {
          case DOTS -> new Ellipse2D.Double(-1.5, -1.5, 3, 3);
          case TICKS -> new Rectangle2D.Double(-0.5, -2, 1, 4);
          case RINGS -> new Ellipse2D.Double(-5, -5, 10, 10);
          case LARGE_SQUARES -> new Rectangle2D.Double(-6, -6, 12, 12);
          default -> MARKERS[colour % MARKERS.length];
        });
    layer(data, renderer);
    if (!name.isEmpty()) {
      legend.add(renderer.getLegendItem(layers - 1, 0));
    }
    return this;
  }

  /** A matrix in blue for negative and orange for positive, with row 0 at the top. */
  public static Panel heatMap(String title, double[][] matrix, List<String> names) {
    int size = matrix.length;
    double[][] cells = new double[3][size * size];
    Arrays.setAll(cells[0], k -> k % size);
    Arrays.setAll(cells[1], k -> Math.floorDiv(k, size));
    Arrays.setAll(cells[2], k -> matrix[k / size][k % size]);
    double limit = Arrays.stream(cells[2]).map(Math::abs).reduce(1e-9, Math::max) * 1.001;
    LookupPaintScale scale = new LookupPaintScale(-limit, limit, Color.WHITE);
    for (int shade = -50; shade < 50; shade++) {
      float[] full = new Color(COLOURS[shade < 0 ? 0 : 1]).getRGBColorComponents(null);
      float depth = Math.abs(shade + 0.5f) / 50;
      scale.add(
          limit * shade / 50,
          new Color(
              1 - depth * (1 - full[0]), 1 - depth * (1 - full[1]), 1 - depth * (1 - full[2])));
    }
    DefaultXYZDataset data = new DefaultXYZDataset();
    data.addSeries(title, cells);
    XYBlockRenderer renderer = new XYBlockRenderer();
    renderer.setPaintScale(scale);
    Panel panel = new Panel(title, "unit", "unit");
    panel.layer(data, renderer);
    panel.plot.setDomainAxis(namedAxis(names, true));
    panel.plot.setRangeAxis(namedAxis(names, false));
    panel.plot.getDomainAxis().setRange(-0.5, size - 0.5);
    panel.plot.getRangeAxis().setRange(-0.5, size - 0.5);
    panel.plot.getRangeAxis().setInverted(true);
    PaintScaleLegend key = new PaintScaleLegend(scale, axis("weight", false));
    key.setPosition(RectangleEdge.RIGHT);
    key.setMargin(8, 8, 44, 8);
    panel.chart.addSubtitle(key);
    return panel;
  }

  private static ValueAxis namedAxis(List<String> names, boolean upright) {
    var axis =
        new org.jfree.chart.axis.SymbolAxis(
            "unit",
            names.stream()
                .map(name -> name.length() > 14 ? name.substring(0, 13) + "…" : name)
                .toArray(String[]::new));
    axis.setGridBandsVisible(false);
    axis.setVerticalTickLabels(upright);
    axis.setLabelFont(FONT);
    axis.setTickLabelFont(FONT.deriveFont(12f));
    return axis;
  }

  private void layer(XYDataset data, XYItemRenderer renderer) {
    plot.setDataset(layers, data);
    plot.setRenderer(layers++, renderer);
  }

  JFreeChart chart() {
    return chart;
  }

  List<LegendItem> legend() {
    return legend;
  }
}
