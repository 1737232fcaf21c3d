package org.sojourn.bench;

import org.jspecify.annotations.Nullable;

/**
 * Faults that the gate must catch. They are put round the loop from outside, so the library has
 * none.
 */
public enum Injection {
  NONE,
  /** Every call takes longer, by the share in the property {@link #SLOWDOWN_PROPERTY}. */
  SLOWDOWN,
  /** One object for each jump or visit. */
  ALLOCATION,
  /** The benchmark's JVM lacks the vector module. */
  SCALAR;

  public static final String PROPERTY = "sojourn.bench.injection";
  public static final String SLOWDOWN_PROPERTY = "sojourn.bench.slowdown";

  @SuppressWarnings("unused")
  private static volatile @Nullable Object escaped;

  /** The work with the fault that this JVM was asked for. */
  public static Workloads.Work around(Workloads.Work work, Case benchmark) {
    double share = Double.parseDouble(System.getProperty(SLOWDOWN_PROPERTY, "0.2"));
    return switch (valueOf(System.getProperty(PROPERTY, "NONE"))) {
      case SLOWDOWN ->
          () -> {
            long start = System.nanoTime();
            double result = work.run();
            spin(start + (long) ((double) (System.nanoTime() - start) * (1 + share)));
            return result;
          };
      case ALLOCATION ->
          () -> {
            allocate(benchmark.stepsPerCall() * benchmark.jumpsPerStep());
            return work.run();
          };
      default -> work;
    };
  }

  private static void spin(long until) {
    for (long now = System.nanoTime(); now < until; ) {
      // Arithmetic, since JFR does not sample a thread that is reading the clock.
      long noise = now;
      for (int k = 0; k < 256; k++) {
        noise = noise * noise + k;
      }
      now = System.nanoTime() + (noise == 0 ? 1 : 0);
    }
  }

  private static void allocate(long objects) {
    for (long k = 0; k < objects; k++) {
      escaped = new Object();
    }
  }
}
