package org.sojourn.report;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.title.LegendTitle;
import org.sojourn.formats.output.Output;

/** A grid of panels above one legend, as PNG or SVG. */
public record Figure(List<Panel> panels, int columns, int panelWidth, int panelHeight) {
  private static final double PIXELS_PER_POINT = 1.5;

  public static Figure of(Panel... panels) {
    return new Figure(List.of(panels), panels.length, 1080 / panels.length, 340);
  }

  int width() {
    return columns * panelWidth;
  }

  private int height() {
    return (panels.size() + columns - 1) / columns * panelHeight + legendHeight();
  }

  private LegendItemCollection legend() {
    LegendItemCollection items = new LegendItemCollection();
    Set<String> seen = new HashSet<>();
    panels.stream()
        .flatMap(panel -> panel.legend().stream())
        .filter(item -> seen.add(item.getLabel()))
        .forEach(items::add);
    return items;
  }

  private int legendHeight() {
    return 26 * ((legend().getItemCount() * 150 + width() - 1) / width());
  }

  public byte[] png() {
    BufferedImage image =
        new BufferedImage(
            (int) (width() * PIXELS_PER_POINT),
            (int) (height() * PIXELS_PER_POINT),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
    draw(canvas);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // Given a plain stream, ImageIO would go through a temporary file.
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public void writeSvg(Path file) {
    SVGGeneratorContext context;
    try {
      context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument());
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
    context.setPrecision(2);
    context.setComment(null);
    SVGGraphics2D canvas = new SVGGraphics2D(context, false);
    canvas.setSVGCanvasSize(new java.awt.Dimension(width(), height()));
    draw(canvas);
    Output.write(
        file, out -> canvas.stream(new OutputStreamWriter(out, StandardCharsets.UTF_8), true));
  }

  private void draw(Graphics2D canvas) {
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, width(), height());
    for (int k = 0; k < panels.size(); k++) {
      panels
          .get(k)
          .chart()
          .draw(
              canvas,
              new java.awt.Rectangle(
                  k % columns * panelWidth, k / columns * panelHeight, panelWidth, panelHeight));
    }
    LegendTitle legend = new LegendTitle(this::legend);
    legend.setItemFont(Panel.FONT);
    legend.setItemLabelPadding(new org.jfree.chart.ui.RectangleInsets(2, 4, 2, 18));
    double used =
        legend
            .arrange(
                canvas,
                new org.jfree.chart.block.RectangleConstraint(
                    new org.jfree.data.Range(0, width()),
                    new org.jfree.data.Range(0, legendHeight())))
            .getWidth();
    legend.draw(
        canvas,
        new Rectangle2D.Double(
            (width() - used) / 2, height() - legendHeight(), used + 1, legendHeight()));
  }
}
