package org.sojourn.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sojourn.Finding;
import org.sojourn.formats.model.Objective;
import org.sojourn.minimize.Minimum;
import org.sojourn.run.BestState;

/**
 * What {@code minimize} prints.
 *
 * @param objective what the file's own users want to be large, if anything
 */
public record MinimumReport(
    String model,
    Names names,
    @Nullable Objective objective,
    Minimum found,
    List<Finding> findings) {
  public List<String> lines() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                model,
                "The lowest energy "
                    + (found.exact() ? "is " : "found is ")
                    + inOwnTerms(found.best())
                    + "."));
    lines.add(
        found.exact()
            ? found.states().size() > 1
                ? "It is proved that no state is lower, and that the list has no gaps."
                : "It is proved that no state is lower."
            : Text.format(
                "%,d of %,d independent searches reached it, the first after %.2f of %.2f seconds."
                    + " It is not proved to be the lowest%s.",
                found.hits(),
                Math.max(1, found.searches()),
                found.secondsToBest(),
                found.seconds(),
                found.hits() == 1 ? ", and more time may find a lower one" : ""));
    lines.add(
        "The state is "
            + names.beginningOf(found.best().state())
            + (names.isCutShort() ? ". --json gives the whole of it." : "."));
    found.states().stream()
        .skip(1)
        .forEach(
            state ->
                lines.add(
                    "Next is "
                        + inOwnTerms(state)
                        + ", at "
                        + names.beginningOf(state.state())
                        + "."));
    Finding.texts(findings, true).forEach(warning -> lines.add("WARNING: " + warning));
    return lines;
  }

  private String inOwnTerms(BestState state) {
    return Text.precise(state.energy())
        + (objective == null
            ? ""
            : ", which is a "
                + objective.name()
                + " of "
                + Text.precise(objective.at(state.energy())));
  }

  /** Scripts depend on these keys. */
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("model", model);
    json.put("labels", found.labels());
    if (!names.states().isEmpty()) {
      json.put("state_names", names.states());
    }
    json.put("best", found.best());
    if (objective != null) {
      json.put(objective.name(), objective.at(found.best().energy()));
    }
    json.put("exact", found.exact());
    json.put("hits", found.hits());
    json.put("searches", found.searches());
    json.put("seconds_to_best", found.secondsToBest());
    json.put("seconds", found.seconds());
    json.put("beta_range", found.betaRange().isEmpty() ? null : found.betaRange());
    json.put("states", found.states());
    json.put("warnings", Finding.texts(findings, true));
    json.put("findings", findings);
    return json;
  }
}
