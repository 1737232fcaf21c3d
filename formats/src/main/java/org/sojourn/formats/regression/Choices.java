package org.sojourn.formats.regression;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Numbers;

/**
 * The predictors that the user named.
 *
 * @param columns the only ones to consider, besides the included; empty for all
 * @param excluded those to leave out
 * @param included those that are in every model
 */
public record Choices(List<String> columns, List<String> excluded, List<String> included) {
  /** The place of a name, in another letter case if it has none in its own. */
  static int placeOf(String name, List<String> names) {
    int[] alike =
        names.contains(name)
            ? new int[] {names.indexOf(name)}
            : IntStream.range(0, names.size())
                .filter(k -> names.get(k).equalsIgnoreCase(name))
                .toArray();
    if (alike.length != 1) {
      throw new InputException(
          "it has nothing named %s; its names begin %s",
          Numbers.quoted(name), Numbers.quoted(String.join(", ", names)));
    }
    return alike[0];
  }

  private static Set<Integer> placesOf(List<String> wanted, List<String> names) {
    return wanted.stream().map(name -> placeOf(name, names)).collect(Collectors.toSet());
  }

  IntPredicate isIncluded(List<String> names) {
    return placesOf(included, names)::contains;
  }

  /** Whether the user asked for it by name. */
  IntPredicate isNamed(List<String> names) {
    return isIncluded(names).or(placesOf(columns, names)::contains);
  }

  IntPredicate isKept(List<String> names) {
    Set<Integer> left = placesOf(excluded, names);
    IntPredicate named = isNamed(names);
    for (int k : left) {
      if (named.test(k)) {
        throw new InputException("%s is both asked for and excluded", Numbers.quoted(names.get(k)));
      }
    }
    return k -> named.test(k) || (columns.isEmpty() && !left.contains(k));
  }
}
