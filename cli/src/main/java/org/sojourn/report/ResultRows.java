package org.sojourn.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.run.Result;

/** The tables that the terminal and the HTML report both show. */
public final class ResultRows {

  private ResultRows() {}

  /** What ran, in one line. */
  public static String headline(Result result) {
    if (result.exact()) {
      return !hasQuantities(result)
          ? "The answer is exact: elimination computed it, so it has no sampling error."
          : "Elimination computed the exact answer. Figures that show an error come from"
              + " independent draws.";
    }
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
        stepName(result),
        result.burnIn(),
        result.seed());
  }

  /** What ran and how it ended, as a table for the report. */
  static List<List<String>> summary(Result result) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("figure", "value")));
    BiConsumer<String, String> add = (name, value) -> rows.add(List.of(name, value));
    add.accept("method", result.sampler().label());
    add.accept("variables", Text.format("%,d", result.labels().size()));
    add.accept("mean energy", Text.withError(result.energy().mean(), result.energy().mcse()));
    add.accept(
        result.exact() ? "lowest energy" : "lowest energy seen",
        Text.precise(result.best().energy()));
    if (result.logZ() != null) {
      add.accept("log Z", Text.withError(result.logZ(), result.logZMcse()));
    }
    if (result.exact()) {
      return rows;
    }
    add.accept("chains", Integer.toString(result.chains()));
    add.accept("walkers in each chain", Integer.toString(result.walkers()));
    add.accept(stepName(result) + " kept from each chain", Text.format("%,d", result.steps()));
    add.accept(stepName(result) + " of burn-in", Text.format("%,d", result.burnIn()));
    if (!result.ladder().isEmpty()) {
      add.accept("rungs of the ladder", Integer.toString(result.ladder().size()));
      add.accept("round trips", Text.format("%,d", result.roundTrips()));
    }
    add.accept("worst R-hat (1 means that the chains agree)", Text.rhat(result.rhatMax()));
    add.accept("CPU seconds after burn-in", Text.format("%.2f", result.cpuSeconds()));
    add.accept("seed", Long.toString(result.seed()));
    return rows;
  }

  private static boolean hasQuantities(Result result) {
    return !result.observables().isEmpty() || !result.averages().isEmpty();
  }

  private static String stepName(Result result) {
    return result.sampler().sweeps() ? "sweeps" : result.ladder().isEmpty() ? "jumps" : "windows";
  }

  /** Means, or a factor graph's marginals, of the first variables; then blocking and the energy. */
  public static List<List<String>> estimates(Result result, Names names, int variables) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            hasQuantities(result) ? "quantity" : "variable",
            result.marginals().isEmpty() ? "mean" : "probability",
            "std. error",
            "ESS",
            "R-hat"));
    result.observables().forEach((name, figure) -> rows.add(Text.row(name, figure)));
    result.averages().forEach((name, figure) -> rows.add(Text.row(name, figure)));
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
    if (!result.exact()) {
      return rows;
    }
    // Observables still come from independent draws, so they keep their errors.
    int columns = hasQuantities(result) ? 3 : 2;
    return rows.stream().map(row -> row.subList(0, columns)).toList();
  }

  /** The effective sample sizes. They say nothing about an exact answer. */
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
        List.of("effective samples (ESS)", "in all", "per 1,000 steps", "per CPU second"),
        row.apply("multivariate", result.ess()),
        row.apply("worst component", result.essMin()),
        row.apply("energy", result.energy().ess()));
  }

  /** What a reader should know that is no warning. */
  public static List<String> notes(Result result, Names names) {
    List<String> notes = new ArrayList<>();
    if (!result.exact()) {
      notes.add(
          Text.format(
              "The worst R-hat is %s, where 1 means that the chains agree. Sampling took %.2f CPU"
                  + " seconds.",
              Text.rhat(result.rhatMax()), result.cpuSeconds()));
    }

    notes.add(
        Text.format(
            "The lowest energy %s %s, at %s.",
            result.exact() ? "is" : "seen is",
            Text.precise(result.best().energy()),
            names.beginningOf(result.best().state())));
    if (!result.ladder().isEmpty()) {
      notes.add(Text.format("The ladder's replicas made %,d round trips.", result.roundTrips()));
    }
    if (result.essReason() != null && !result.exact()) {
      notes.add("There is no multivariate ESS: " + result.essReason() + ".");
    }
    notes.addAll(result.notes());
    return notes;
  }
}
