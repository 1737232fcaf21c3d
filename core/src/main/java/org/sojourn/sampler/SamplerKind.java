package org.sojourn.sampler;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.sojourn.InputException;
import org.sojourn.Internal;

/** The samplers. docs/samplers.md says where each one wins. */
public enum SamplerKind {
  /** Whichever suits the target. */
  AUTO,
  /** The paper's point process sampler. */
  POINT,
  /** Up at rᵢ and down at yᵢ. */
  BIRTH_DEATH,
  /** The Zanella process with h(z) = √z. */
  ZANELLA_SQRT,
  /** The Zanella process with h(z) = min(1, z). */
  ZANELLA_MIN,
  /** The Zanella process with h(z) = z/(1 + z). */
  ZANELLA_BARKER,
  /** The point process sampler with one slot of the window for each component. */
  SCAN,
  /** Systematic Gibbs sweeps. */
  GIBBS,
  /** Systematic Metropolis sweeps. */
  METROPOLIS,
  /**
   * Exact answers and independent draws, for a factor graph or a quadratic model that is narrow
   * enough.
   */
  ELIMINATION,
  /** Swendsen-Wang cluster moves, for a binary quadratic model or a Potts model. */
  CLUSTER,
  /**
   * Gibbs's rule on large blocks of variables, each drawn by elimination, for a factor graph or a
   * quadratic model.
   */
  BLOCK;

  /** The name on the command line, such as "birth-death". */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether a step is a sweep over all variables, not a single jump. */
  public boolean sweeps() {
    return this == SCAN
        || this == GIBBS
        || this == METROPOLIS
        || this == ELIMINATION
        || this == CLUSTER
        || this == BLOCK;
  }

  /** Whether it moves by single points that come and go, and so needs a downward-closed support. */
  @Internal
  public boolean hasPoints() {
    return this == SCAN || (this != AUTO && !sweeps());
  }

  /** The sampler with this {@link #label}. */
  public static SamplerKind named(String label) {
    return Arrays.stream(values())
        .filter(kind -> kind.label().equalsIgnoreCase(label))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "unknown sampler '%s': use one of %s",
                    label,
                    Arrays.stream(values())
                        .map(SamplerKind::label)
                        .collect(Collectors.joining(", "))));
  }
}
