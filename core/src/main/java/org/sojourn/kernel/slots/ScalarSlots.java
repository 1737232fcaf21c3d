package org.sojourn.kernel.slots;

import static java.lang.Math.max;
import static java.lang.Math.min;
import static org.sojourn.kernel.arrays.Padded.FIRST;

import org.sojourn.kernel.arrays.Branchless;

/**
 * The passes over {@link ShortSlots} in plain Java. Each piecewise linear function is convex or
 * concave, so it is the largest or the least of its lines, and needs no branch.
 */
public final class ScalarSlots {
  private ScalarSlots() {}

  public static void thresholds(ShortSlots slots) {
    for (int i = FIRST; i < slots.scales.length; i++) {
      double drop0 = slots.firstDrops[i];
      double drop1 = slots.secondDrops[i];
      double gap = slots.positions[2][i] - slots.positions[1][i];
      double tail = 1 - slots.positions[2][i];
      double early = (slots.positions[1][i] - slots.positions[0][i]) * drop1;
      // One over the second arrival's room, when the first comes before two, one or no departures.
      double widest = tail + gap * drop1;
      double overTwo = 1 / widest;
      double overOne = 1 / (widest + early * drop1);
      double overNone = 1 / (tail + (early + gap) * drop0);
      double hazard0 = slots.hazards[0][i] * slots.units[i];
      double hazard1 = slots.hazards[1][i] * slots.units[i];
      double hazard2 = slots.hazards[2][i] * slots.units[i] * slots.secondRises[i];
      double spentOne = hazard0 * drop1;
      double spentNone = hazard0 * drop0;
      double both = hazard1 + hazard2;
      slots.thresholds[0][i] = spentNone * overNone;
      slots.thresholds[1][i] =
          max(
              max(hazard1 * overTwo, (hazard1 + spentOne) * overOne),
              (hazard1 + spentNone) * overNone);
      slots.thresholds[2][i] =
          max(
              max(both * overTwo, (both + spentOne) * overOne),
              max((both + spentNone) * overNone, hazard2 / tail));
    }
  }

  public static void positions(ShortSlots slots) {
    for (int i = FIRST; i < slots.scales.length; i++) {
      double drop0 = slots.firstDrops[i];
      double drop1 = slots.secondDrops[i];
      double rise1 = slots.secondRises[i];
      double old0 = slots.positions[0][i];
      double old1 = slots.positions[1][i];
      double old2 = slots.positions[2][i];
      double scale = slots.scales[i];
      double unit = slots.units[i] / scale;
      double gap = old2 - old1;
      double middle = gap * drop1;

      // How far each arrival's hazard reaches past each departure.
      double past0 = slots.hazards[0][i] * unit;
      double past1 = past0 - (old1 - old0) * drop1;
      double past2 = (past1 - gap) * drop0;
      double first = min(min(old0 + past0 * rise1, old1 + past1), old2 + past2);
      double next1 = max(max(0, past1 * drop1), middle + past2) + slots.hazards[1][i] * unit;
      double next2 = next1 - middle;
      double second = min(old1 + next1 * rise1, old2 + next2);
      double third = old2 + max(0, next2) + slots.hazards[2][i] * unit * rise1;

      int one = Branchless.below(slots.thresholds[0][i], scale);
      int two = Branchless.below(slots.thresholds[1][i], scale);
      int three = Branchless.below(slots.thresholds[2][i], scale);
      first = min(first, ShortSlots.LATEST);
      second = min(second, ShortSlots.LATEST);
      third = min(third, ShortSlots.LATEST);
      slots.positions[0][i] = keep(three, first);
      slots.positions[1][i] = max(keep(two, first), keep(three, second));
      slots.positions[2][i] = max(max(keep(one, first), keep(two, second)), keep(three, third));
    }
  }

  private static double keep(int bit, double value) {
    return bit * value;
  }
}
