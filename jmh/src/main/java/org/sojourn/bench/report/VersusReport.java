package org.sojourn.bench.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.bench.measure.Interval;
import org.sojourn.bench.versus.Contest;
import org.sojourn.bench.versus.Seeded;
import org.sojourn.bench.versus.SelectionContest;
import org.sojourn.formats.output.Output;
import org.sojourn.report.Page;
import org.sojourn.report.Text;

/** The comparison of the samplers, as sentences, tables, bars and JSON. */
public record VersusReport(List<Contest> contests, List<SelectionContest> selections) {
  public static final Path JSON = Path.of("jmh", "target", "versus.json");

  public static final String TITLE = "The point sampler against the Markov chain samplers";

  public static final String KEY =
      "ESS is the paper's multivariate effective sample size, and worst ESS is that of the worst"
          + " component. A time is the mean CPU time of a jump, with the estimators on. The lead is"
          + " point's ESS per second over the row's. Each ± is a 95% interval over independent"
          + " compilations and seeds.";

  /** Who wins where. */
  public List<String> sentences() {
    double[] leads = contests.stream().mapToDouble(one -> one.lead(1).mean()).sorted().toArray();
    return List.of(
        "In ESS per second, " + wins(Seeded::ess) + ".",
        Text.format(
            "Against birth-death, point has %.2f to %.2f times the ESS per second.",
            leads[0], leads[leads.length - 1]),
        "In the worst component's ESS per second, " + wins(Seeded::worstEss) + ".");
  }

  private String wins(ToDoubleFunction<Seeded> figure) {
    Map<List<String>, List<String>> places = new LinkedHashMap<>();
    contests.forEach(
        one ->
            places.computeIfAbsent(one.winners(figure), any -> new ArrayList<>()).add(one.title()));
    return places.entrySet().stream()
        .map(
            won ->
                listed(won.getKey())
                    + (won.getKey().size() == 1 ? " wins on " : " tie on ")
                    + (won.getValue().size() == contests.size()
                        ? "every target"
                        : listed(won.getValue())))
        .collect(Collectors.joining("; "));
  }

  private static String listed(List<String> items) {
    int last = items.size() - 1;
    return (last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ") + items.get(last);
  }

  /** The header names the target. */
  public static List<List<String>> table(Contest contest) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            contest.title(),
            "ns a jump",
            "ESS in 1,000 jumps",
            "1,000s of ESS a second",
            "point's lead",
            "worst ESS in 1,000 jumps"));
    for (int k = 0; k < Contest.SAMPLERS.size(); k++) {
      rows.add(
          List.of(
              Contest.SAMPLERS.get(k),
              cell(contest.nanos(k)),
              cell(contest.perJump(k, Seeded::ess).times(1e3)),
              cell(contest.perSecond(k, Seeded::ess).times(1e-3)),
              k == 0 ? "" : cell(contest.lead(k)),
              cell(contest.perJump(k, Seeded::worstEss).times(1e3))));
    }
    return rows;
  }

  static String cell(Interval figure) {
    return Text.withError(figure.mean(), figure.error());
  }

  public String text() {
    return contests.stream().map(one -> Text.table(table(one))).collect(Collectors.joining("\n"))
        + "\n"
        + KEY
        + "\n\n"
        + String.join("\n", sentences())
        + "\n\n"
        + selections.stream()
            .map(one -> Text.table(SelectionTables.of(one)) + "\n")
            .collect(Collectors.joining())
        + SelectionTables.KEY
        + "\n";
  }

  void addTo(Page page) {
    page.heading(TITLE).paragraph(String.join(" ", sentences())).svg(bars()).paragraph(KEY);
    contests.forEach(contest -> page.table(table(contest)));
    page.paragraph(SelectionTables.KEY);
    selections.forEach(contest -> page.table(SelectionTables.of(contest)));
  }

  /** A panel for each target, whose bars are ESS per second as a share of the best. */
  private String bars() {
    StringBuilder svg = new StringBuilder();
    for (int panel = 0; panel < contests.size(); panel++) {
      Contest contest = contests.get(panel);
      List<Interval> speeds =
          IntStream.range(0, Contest.SAMPLERS.size())
              .mapToObj(sampler -> contest.perSecond(sampler, Seeded::ess))
              .toList();
      double scale = 160 / speeds.stream().mapToDouble(Interval::high).max().orElseThrow();
      svg.append(
          Text.format(
              "<g transform=\"translate(%d,%d)\"><text y=\"14\" font-weight=\"bold\">%s</text>",
              360 * (panel / 2),
              135 * (panel % 2),
              Page.escape(contest.title() + ": ESS a second")));
      for (int k = 0; k < speeds.size(); k++) {
        Interval speed = speeds.get(k);
        svg.append(
            Text.format(
                "<g transform=\"translate(105,%d)\"><text x=\"-6\" y=\"13\""
                    + " text-anchor=\"end\">%s</text><rect width=\"%.1f\" height=\"17\""
                    + " fill=\"%s\"/><path d=\"M%.1f 8.5H%.1f\" stroke=\"#000\"/><text x=\"%.1f\""
                    + " y=\"13\">%s</text></g>",
                22 + 20 * k,
                Contest.SAMPLERS.get(k),
                scale * speed.mean(),
                k == 0 ? "#0072b2" : "#aaa",
                scale * speed.low(),
                scale * speed.high(),
                scale * speed.high() + 5,
                Text.figure(speed.mean())));
      }
      svg.append("</g>");
    }
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 1080 270\" font-size=\"13\">"
        + svg
        + "</svg>";
  }

  public void writeJson(Path file, Origin origin) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Contest contest : contests) {
      for (int k = 0; k < Contest.SAMPLERS.size(); k++) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("model", contest.model());
        row.put("size", contest.size());
        row.put("coupling", contest.coupling());
        row.put("sampler", Contest.SAMPLERS.get(k));
        row.put("rounds", contest.rounds().size());
        row.put("ns_per_jump", contest.nanos(k));
        row.put("ess_per_jump", contest.perJump(k, Seeded::ess));
        row.put("ess_per_second", contest.perSecond(k, Seeded::ess));
        row.put("point_lead", contest.lead(k));
        row.put("worst_ess_per_jump", contest.perJump(k, Seeded::worstEss));
        row.put("worst_ess_per_second", contest.perSecond(k, Seeded::worstEss));
        rows.add(row);
      }
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", 1);
    json.put("processor", origin.processor());
    json.put("vector_bits", origin.vectorBits());
    json.put("java", origin.java());
    json.put("commit", origin.commit());
    json.put("date", origin.date());
    json.put("confidence", Interval.USUAL);
    json.put("summary", sentences());
    json.put("rows", rows);
    json.put("selections", selections.stream().flatMap(SelectionTables::json).toList());
    Output.json(file, json);
  }
}
