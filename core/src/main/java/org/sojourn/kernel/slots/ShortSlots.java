package org.sojourn.kernel.slots;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import java.util.stream.Stream;
import org.sojourn.kernel.arrays.Padded;

/**
 * One sweep's visits, for components that hold at most {@link #MOST} points, laid out so that a
 * {@link Kernel} can work on all of them at once. docs/samplers.md derives both passes.
 *
 * <p>At count c, points arrive at rate scale·ρ(c), and at none from {@link #MOST}. A visit's new
 * count then rises with its scale, at thresholds that are known before the sweep begins.
 */
public final class ShortSlots {
  public static final int MOST = 3;

  /** Keeps every quotient in the passes finite and far from the subnormal numbers. */
  private static final double RANGE = 1e30;

  /** The latest position, which leaves some of the slot after it. */
  static final double LATEST = Math.nextDown(1.0);

  /** Each component's points in rising order. Zeros in front stand for those that it lacks. */
  public final double[][] positions;

  /** Unit exponentials: the integrated rate before each arrival. */
  public final double[][] hazards;

  /** The new count is the number of these that lie below the scale. They are in rising order. */
  public final double[][] thresholds;

  /** The scale that each visit met. */
  public final double[] scales;

  /** 1/ρ(1). The passes work in units where ρ(1) is 1. */
  final double[] units;

  /** ρ(1)/ρ(0). */
  final double[] firstDrops;

  /** ρ(2)/ρ(1). */
  final double[] secondDrops;

  /** ρ(1)/ρ(2). */
  final double[] secondRises;

  /** Takes ρ for each component, which {@link #suits} must allow. */
  public ShortSlots(double[][] shapes) {
    int size = shapes.length;
    positions = rows(size, 0);
    hazards = rows(size, 1);
    thresholds = rows(size, 0);
    scales = Padded.filled(size, 1);
    units = Padded.filled(size, 1);
    firstDrops = Padded.filled(size, 1);
    secondDrops = Padded.filled(size, 1);
    secondRises = Padded.filled(size, 1);
    for (int i = 0; i < size; i++) {
      units[FIRST + i] = 1 / shapes[i][1];
      firstDrops[FIRST + i] = shapes[i][1] / shapes[i][0];
      secondDrops[FIRST + i] = shapes[i][2] / shapes[i][1];
      secondRises[FIRST + i] = shapes[i][1] / shapes[i][2];
    }
  }

  /** Whether ρ falls, and ever faster, which makes a visit's integrated rates convex. */
  public static boolean suits(double[] shape) {
    return shape.length > MOST
        && shape[0] < RANGE
        && shape[2] > 1 / RANGE
        && shape[1] <= shape[0]
        && shape[2] * shape[0] <= shape[1] * shape[1];
  }

  private static double[][] rows(int size, double value) {
    return Stream.generate(() -> Padded.filled(size, value)).limit(MOST).toArray(double[][]::new);
  }
}
