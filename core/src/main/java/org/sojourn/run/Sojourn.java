package org.sojourn.run;

import org.sojourn.target.Target;

/**
 * Samples a target.
 *
 * <pre>{@code
 * Result result = Sojourn.sample(Target.poisson(3), new Options().seed(7));
 * System.out.println(result.estimates().get(0) + " " + result.warnings());
 * }</pre>
 */
public final class Sojourn {
  private Sojourn() {}

  /** Samples with the default options. */
  public static Result sample(Target target) {
    return sample(target, new Options());
  }

  /**
   * Runs every chain to its end. Use {@link Run} to watch, stop or save a run on the way.
   *
   * @throws InputException if the target cannot be sampled without bias with these options
   */
  public static Result sample(Target target, Options options) {
    try (Run run = new Run(target, options)) {
      while (!run.isDone()) {
        run.advance();
      }
      return run.result();
    }
  }
}
