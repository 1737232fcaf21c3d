package org.sojourn.bench;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sojourn.sampler.Trajectory;

/**
 * Faults that the gate must catch. They are put into the loop from outside, so the library has
 * none.
 */
enum Injection {
  NONE,
  /** Every stretch of the loop takes 30% longer. */
  SLOWDOWN,
  /** One object for each jump. */
  ALLOCATION,
  /** The benchmark's JVM lacks the vector module. */
  SCALAR;

  private static final long LONGEST_STRETCH_NANOS = 2_000_000;

  @SuppressWarnings("unused")
  private static volatile @Nullable Object escaped;

  /** The trajectory's reader, which the sampling loop calls, with the fault added. */
  Consumer<Trajectory> around(Consumer<Trajectory> reader) {
    long[] last = {System.nanoTime()};
    return switch (this) {
      case SLOWDOWN -> reader.andThen(path -> last[0] = spin(last[0]));
      case ALLOCATION -> reader.andThen(Injection::allocate);
      default -> reader;
    };
  }

  private static long spin(long since) {
    long now = System.nanoTime();
    long until = now + Math.min(now - since, LONGEST_STRETCH_NANOS) * 3 / 10;
    while (now < until) {
      // Arithmetic, since JFR does not sample a thread that is reading the clock.
      long noise = now;
      for (int k = 0; k < 64; k++) {
        noise = noise * noise + k;
      }
      now = System.nanoTime() + (noise == 0 ? 1 : 0);
    }
    return now;
  }

  private static void allocate(Trajectory path) {
    for (int k = 0; k < path.size(); k++) {
      escaped = new Object();
    }
  }
}
