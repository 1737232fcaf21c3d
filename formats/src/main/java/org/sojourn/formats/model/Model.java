package org.sojourn.formats.model;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.target.Target;

/**
 * What a reader found.
 *
 * @param convention the format and the energy convention, in a sentence to show the user
 * @param warnings reasons to doubt that the file says what its author meant
 * @param stateNames for each variable, the names of its states; or empty
 */
public record Model(
    String convention,
    DoubleFunction<Target> atBeta,
    List<List<String>> stateNames,
    List<String> warnings,
    @Nullable Objective objective) {
  Model(String convention, DoubleFunction<Target> atBeta) {
    this(convention, atBeta, List.of(), List.of(), null);
  }

  /** With more to say of how it was read. */
  Model described(String more) {
    return new Model(convention + more, atBeta, stateNames, warnings, objective);
  }

  Model warned(String warning) {
    return new Model(
        convention,
        atBeta,
        stateNames,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
        objective);
  }

  /** A model that has no temperature. */
  static Model fixed(String convention, Target target) {
    return new Model(
        convention,
        beta -> {
          if (beta != 1) {
            throw new InputException("beta does not apply to this kind of model");
          }
          return target;
        });
  }
}
