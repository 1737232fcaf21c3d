package org.sojourn.density;

import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.random.Randomness;

/** The jump rates of one chain under a {@link Rule}. Nothing here allocates; one thread owns it. */
public interface Rates {
  int[] counts();

  /** The sum of all rates. */
  double total();

  /** One component's rate, up and down together. */
  double rate(int component);

  /** A component in proportion to its rate, from a uniform draw. */
  int select(double uniform);

  /** +1 or −1, in proportion to the component's rates up and down. */
  int direction(int component, Randomness random);

  /** The subset that {@link #dwell} reports to, if there is one. */
  default @Nullable Subset subset() {
    return null;
  }

  /**
   * Says that the state lasts until the next event at these rates, or for this long if that is
   * less. A subset is told the mean of that time, which is less noisy than the time itself.
   */
  default void dwell(double atMost) {}

  /** Adds +1 or −1 to a count. */
  void jump(int component, int delta);

  /** −log f(y). */
  double energy();

  /** Rebuilds everything from the counts alone, which clears rounding drift. */
  void refresh();
}
