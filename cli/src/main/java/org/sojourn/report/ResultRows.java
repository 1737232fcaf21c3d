package org.sojourn.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.run.Result;

/** The tables that the terminal and the HTML report both show. */
public final class ResultRows {

  private ResultRows() {}

  /** What ran, in one line. */
  public static String headline(Result result) {
    return Text.format(
        "%s sampler, %s kernel: %d chain%s%s of %,d %s after %,d of burn-in, seed %d",
        result.sampler().label(),
        result.kernel(),
        result.chains(),
        result.chains() == 1 ? "" : "s",
        result.walkers() > 1
            ? ", each with " + result.walkers() + " walkers,"
            : result.ladder().isEmpty() ? "" : ", each with " + result.ladder().size() + " rungs,",
        result.steps(),
        result.sampler().sweeps() ? "sweeps" : result.ladder().isEmpty() ? "jumps" : "windows",
        result.burnIn(),
        result.seed());
  }

  /** Means, or a factor graph's marginals, of the first variables; then blocking and the energy. */
  public static List<List<String>> estimates(Result result, Names names, int variables) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            result.observables().isEmpty() ? "variable" : "quantity",
            result.marginals().isEmpty() ? "mean" : "probability",
            "std. error",
            "ESS",
            "R-hat"));
    result.observables().forEach((name, figure) -> rows.add(Text.row(name, figure)));
    for (int v = 0; v < Math.min(variables, result.labels().size()); v++) {
      if (result.marginals().isEmpty()) {
        rows.add(Text.row(result.labels().get(v), result.estimates().get(v)));
      }
      for (int state = 0;
          !result.marginals().isEmpty() && state < result.marginals().get(v).size();
          state++) {
        rows.add(
            Text.row(
                result.labels().get(v) + " = " + names.state(v, state),
                result.marginals().get(v).get(state)));
      }
    }
    if (variables > 0 && result.labels().size() > variables) {
      rows.add(
          List.of(Text.format("... %,d more", result.labels().size() - variables), "", "", "", ""));
    }
    result.blocking().entrySet().stream()
        .limit(variables)
        .forEach(route -> rows.add(Text.row("blocking of " + route.getKey(), route.getValue())));
    rows.add(Text.row("energy", result.energy()));
    if (result.logZ() != null) {
      rows.add(Text.row("log Z", result.logZ(), result.logZMcse(), null, null));
    }
    return rows;
  }

  public static List<List<String>> diagnostics(Result result) {
    double perThousand = 1000.0 / result.steps() / result.chains();
    BiFunction<String, @Nullable Double, List<String>> row =
        (name, ess) ->
            List.of(
                name,
                Text.figure(ess),
                Text.figure(ess == null ? null : ess * perThousand),
                Text.figure(ess == null ? null : ess / result.cpuSeconds()));
    return List.of(
        List.of("ESS", "in all", "per 1,000 steps", "per CPU second"),
        row.apply("multivariate", result.ess()),
        row.apply("worst component", result.essMin()),
        row.apply("energy", result.energy().ess()));
  }

  /** What a reader should know that is no warning. */
  public static List<String> notes(Result result, Names names) {
    List<String> notes =
        new ArrayList<>(
            List.of(
                Text.format(
                    "Worst split R-hat %s; %.2f CPU seconds after burn-in.",
                    Text.rhat(result.rhatMax()), result.cpuSeconds())));

    notes.add(
        Text.format(
            "The lowest energy seen is %s, at %s.",
            Text.precise(result.best().energy()), names.beginningOf(result.best().state())));
    if (!result.ladder().isEmpty()) {
      notes.add(Text.format("The ladder's replicas made %,d round trips.", result.roundTrips()));
    }
    if (result.essReason() != null) {
      notes.add("There is no multivariate ESS: " + result.essReason() + ".");
    }
    notes.addAll(result.notes());
    return notes;
  }
}
