package org.sojourn.report;

import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.sojourn.formats.output.Output;

/**
 * One self-contained HTML page. Every piece of text is escaped, and nothing on it runs or loads.
 */
public final class Page {
  private static final String STYLE =
      """
      body{font:16px/1.5 system-ui,sans-serif;max-width:72rem;margin:2rem auto;padding:0 1rem;color:#1a1a1a;background:#fff}
      img{max-width:100%;height:auto}h2{margin-top:2rem}p{overflow-wrap:anywhere}
      .plots{display:flex;flex-wrap:wrap;gap:1rem;align-items:flex-start}
      .wide{overflow-x:auto}.wide img,.wide svg{min-width:44rem}
      table{display:block;overflow-x:auto;border-collapse:collapse;font-variant-numeric:tabular-nums;font-size:14px;margin:.8rem 0}
      th,td{padding:.15rem .7rem;text-align:right;border-bottom:1px solid #ddd}
      th:first-child,td:first-child{text-align:left;overflow-wrap:anywhere;min-width:6rem}
      td+td{white-space:nowrap}@media(max-width:30rem){th,td{padding:.15rem .35rem}}
      .good,.bad{padding:.2rem 1rem;border-left:6px solid}
      .good{border-color:#0072b2;background:#e8f3fa}.bad{border-color:#d55e00;background:#fdeee3}
      """;
  private static final int PANEL_WIDTH = 500;
  private static final int LONG_TABLE = 30;

  private final StringBuilder html = new StringBuilder();

  public Page(String title) {
    html.append("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
        .append("<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n");
    element("title", title)
        .html
        .append("<style>\n")
        .append(STYLE)
        .append("</style>\n</head>\n<body>\n");
    element("h1", title);
  }

  public Page heading(String text) {
    return element("h2", text);
  }

  public Page paragraph(String text) {
    return element("p", text);
  }

  /** A box with the page's conclusion. */
  public Page verdict(boolean good, String headline, List<String> reasons) {
    html.append(good ? "<div class=\"good\"><p>" : "<div class=\"bad\"><p>");
    element("strong", headline).html.append("</p>");
    reasons.forEach(this::paragraph);
    html.append("</div>\n");
    return this;
  }

  /** A table whose first row is its header. A long one starts folded. */
  public Page table(List<List<String>> rows) {
    boolean folded = rows.size() > LONG_TABLE;
    html.append(
        folded
            ? "<details><summary>Show the table's " + (rows.size() - 1) + " rows</summary><table>"
            : "<table>");
    for (int r = 0; r < rows.size(); r++) {
      html.append("<tr>");
      for (String cell : rows.get(r)) {
        element(r == 0 ? "th" : "td", cell);
      }
      html.append("</tr>");
    }
    html.append(folded ? "</table></details>\n" : "</table>\n");
    return this;
  }

  public Page figure(Figure figure, String description) {
    html.append(figure.width() > 2 * PANEL_WIDTH ? "<div class=\"wide\">" : "<div>");
    image(figure, description);
    html.append("</div>\n");
    return paragraph(description);
  }

  /** Plots side by side where there is room, and one below another on a phone. */
  public Page panels(List<Panel> panels) {
    html.append("<div class=\"plots\">");
    panels.forEach(
        panel ->
            image(
                new Figure(List.of(panel), 1, PANEL_WIDTH, 330),
                panel.chart().getTitle().getText()));
    html.append("</div>\n");
    return this;
  }

  private void image(Figure figure, String description) {
    html.append("<img width=\"")
        .append(figure.width())
        .append("\" alt=\"")
        .append(escape(description))
        .append("\" src=\"data:image/png;base64,")
        .append(Base64.getEncoder().encodeToString(figure.png()))
        .append("\">\n");
  }

  /** Adds a drawing that the caller made, with its text escaped. */
  public Page svg(String drawing) {
    html.append("<div class=\"wide\">").append(drawing).append("</div>\n");
    return this;
  }

  public void write(Path file) {
    Output.text(file, html + "</body>\n</html>\n");
  }

  private Page element(String tag, String text) {
    html.append('<')
        .append(tag)
        .append('>')
        .append(escape(text))
        .append("</")
        .append(tag)
        .append(">\n");
    return this;
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
