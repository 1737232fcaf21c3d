package org.sojourn.stats.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.density.Layout;
import org.sojourn.target.Target;

/**
 * Which observables a run measures. The energy's always come with them.
 *
 * @param sums the weights of each variable's value, by the sum's name
 */
public record Observables(boolean magnetisation, boolean overlap, Map<String, double[]> sums) {
  public static final Observables ENERGY_ALONE = new Observables(false, false, Map.of());
  static final String MAGNETISATION = "magnetisation";
  private static final Set<String> TAKEN =
      Set.of(
          MAGNETISATION, "overlap", "energy_per_site", "specific_heat", "susceptibility", "binder");

  /** A sum over the components, in which it is linear. */
  record Form(String name, double constant, double[] weights) {
    double at(int[] counts) {
      double sum = constant;
      for (int c = 0; c < counts.length; c++) {
        sum += weights[c] * counts[c];
      }
      return sum;
    }
  }

  public static boolean isBuiltIn(String name) {
    return name.matches("(?i)magneti[sz]ation|overlap|energy|specific_heat");
  }

  public Observables with(String name) {
    if (!isBuiltIn(name)) {
      throw new InputException(
          "unknown observable '%s': use magnetisation, overlap or energy", name);
    }
    return new Observables(
        magnetisation || name.regionMatches(true, 0, "mag", 0, 3),
        overlap || name.equalsIgnoreCase("overlap"),
        sums);
  }

  public Observables with(String name, double[] weights) {
    if (TAKEN.contains(name) || sums.containsKey(name)) {
      throw new InputException("the name '%s' is already an observable's", name);
    }
    Arrays.stream(weights).forEach(weight -> Checks.finite("an observable's weight", weight));
    Map<String, double[]> more = new LinkedHashMap<>(sums);
    more.put(name, weights.clone());
    return new Observables(magnetisation, overlap, more);
  }

  /** Whether every variable has two values. */
  public static boolean hasSpins(Target target) {
    return target.density().isBinary()
        && Arrays.stream(target.layout().states()).allMatch(states -> states <= 2);
  }

  /** Refuses what the target does not have. */
  public void check(Target target) {
    if ((magnetisation || overlap) && !hasSpins(target)) {
      throw new InputException(
          "the magnetisation and the overlap need variables with two values; for others, observe a"
              + " sum of your own");
    }
    sums.forEach(
        (name, weights) -> {
          if (weights.length != target.size()) {
            throw new InputException(
                "'%s' has %d weights for %d variables", name, weights.length, target.size());
          }
        });
  }

  /** For a checkpoint to tell one set from another. */
  public String identity() {
    return magnetisation
        + " "
        + overlap
        + sums.entrySet().stream()
            .map(sum -> " " + Arrays.hashCode(sum.getValue()))
            .collect(Collectors.joining());
  }

  /** The magnetisation counts a value of 0 as a spin of −1. */
  List<Form> forms(Layout layout) {
    List<Form> forms = new ArrayList<>();
    if (magnetisation) {
      forms.add(
          form(
              MAGNETISATION,
              layout,
              (variable, value) -> (value > 0 ? 1.0 : -1.0) / layout.size()));
    }
    sums.forEach(
        (name, weights) ->
            forms.add(form(name, layout, (variable, value) -> weights[variable] * value)));
    return forms;
  }

  private interface Term {
    double of(int variable, int value);
  }

  private static Form form(String name, Layout layout, Term term) {
    double[] weights = new double[layout.step().length];
    double constant = 0;
    for (int v = 0; v < layout.size(); v++) {
      int base = layout.base()[v];
      constant += term.of(v, base);
      for (int c = layout.starts()[v]; c < layout.starts()[v + 1]; c++) {
        weights[c] = term.of(v, base + layout.step()[c]) - term.of(v, base);
      }
    }
    return new Form(name, constant, weights);
  }
}
