package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** How one answer to one model fared. */
final class Outcome {
  /** What was wrong with no warning. */
  final List<String> faults = new ArrayList<>();

  /** For each family of figures, one z-score that should be nearly normal. */
  final Map<String, Double> scores = new TreeMap<>();

  /** The samplers, engines, walker counts and families of figures that it put to the test. */
  final Set<Object> covered = new TreeSet<>(java.util.Comparator.comparing(Object::toString));

  boolean answered;
  boolean warned;

  void require(boolean holds, String template, Object... arguments) {
    if (!holds) {
      faults.add(template.formatted(arguments));
    }
  }
}
