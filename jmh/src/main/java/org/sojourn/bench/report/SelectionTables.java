package org.sojourn.bench.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.bench.versus.SelectionContest;

/** The comparison of the samplers on a regression, as a table and as JSON. */
public final class SelectionTables {
  public static final String KEY =
      "On a regression, the cost is the variance of the inclusion probabilities over independent"
          + " runs, summed over the predictors, times a run's CPU time. The lead is the row's cost"
          + " over point's. A step is a jump, or a sweep of gibbs or scan.";

  private SelectionTables() {}

  /** The header names the regression. */
  public static List<List<String>> of(SelectionContest contest) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of(contest.title(), "ns a step", "cost in microseconds", "point's lead"));
    for (int k = 0; k < SelectionContest.SAMPLERS.size(); k++) {
      rows.add(
          List.of(
              SelectionContest.SAMPLERS.get(k),
              VersusReport.cell(contest.nanos(k)),
              VersusReport.cell(contest.cost(k).times(1e6)),
              k == 0 ? "" : VersusReport.cell(contest.lead(k))));
    }
    return rows;
  }

  static Stream<Map<String, Object>> json(SelectionContest contest) {
    return IntStream.range(0, SelectionContest.SAMPLERS.size())
        .mapToObj(
            k -> {
              Map<String, Object> row = new LinkedHashMap<>();
              row.put("model", contest.title());
              row.put("sampler", SelectionContest.SAMPLERS.get(k));
              row.put("ns_per_step", contest.nanos(k));
              row.put("cost_seconds", contest.cost(k));
              row.put("point_lead", contest.lead(k));
              return row;
            });
  }
}
