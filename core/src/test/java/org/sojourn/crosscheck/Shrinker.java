package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.crosscheck.Model.Term;

/** Makes a failing model smaller, one step at a time, for as long as it still fails. */
final class Shrinker {
  private static final int MOST_FREE_VARIABLES = 17;

  private Shrinker() {}

  static Model shrink(Model model, Predicate<Model> fails) {
    Model smallest = model;
    for (Optional<Model> next = Optional.of(model);
        next.isPresent();
        next = simpler(smallest).filter(fails).findFirst()) {
      smallest = next.get();
    }
    return smallest;
  }

  private static Stream<Model> simpler(Model model) {
    // A route with no link would be unbounded, and the oracle lists only so many counts.
    int terms = model.kind() == Kind.LOSS_NETWORK ? 0 : model.terms().size();
    return Stream.of(
            IntStream.range(0, terms).mapToObj(k -> withoutTerm(model, k)),
            IntStream.range(0, model.size())
                .filter(v -> isRemovable(model, v))
                .mapToObj(v -> withoutVariable(model, v)),
            model.clamps().keySet().stream()
                .filter(v -> model.size() <= MOST_FREE_VARIABLES)
                .map(v -> withoutClamp(model, v)),
            Stream.of(model.withTerms(model.terms().stream().map(Shrinker::rounded).toList()))
                .filter(rounder -> !rounder.toString().equals(model.toString())))
        .flatMap(Function.identity());
  }

  private static Model withoutTerm(Model model, int place) {
    List<Term> kept = new ArrayList<>(model.terms());
    kept.remove(place);
    return model.withTerms(kept);
  }

  private static Model withoutClamp(Model model, int variable) {
    Map<Integer, Integer> kept = new HashMap<>(model.clamps());
    kept.remove(variable);
    return model.withClamps(kept);
  }

  private static boolean isRemovable(Model model, int variable) {
    return model.kind() != Kind.LATTICE
        && model.size() > 1
        && model.terms().stream()
            .flatMapToInt(term -> Arrays.stream(term.variables()))
            .noneMatch(v -> v == variable);
  }

  private static Model withoutVariable(Model model, int gone) {
    int[] kept = IntStream.range(0, model.size()).filter(v -> v != gone).toArray();
    Map<Integer, Integer> clamps = new HashMap<>();
    withoutClamp(model, gone)
        .clamps()
        .forEach((v, value) -> clamps.put(v > gone ? v - 1 : v, value));
    return new Model(
            model.kind(),
            Arrays.stream(kept).map(v -> model.sizes()[v]).toArray(),
            model.terms().stream()
                .map(
                    term ->
                        new Term(
                            Arrays.stream(term.variables())
                                .map(v -> v > gone ? v - 1 : v)
                                .toArray(),
                            term.numbers()))
                .toList(),
            model.kind() == Kind.HARD_CORE
                ? Arrays.stream(kept).mapToDouble(v -> model.settings()[v]).toArray()
                : model.settings(),
            model.beta(),
            Map.of())
        .withClamps(clamps);
  }

  private static Term rounded(Term term) {
    return new Term(
        term.variables(),
        Arrays.stream(term.numbers())
            .map(x -> Double.parseDouble(String.format(java.util.Locale.ROOT, "%.3g", x)))
            .toArray());
  }
}
