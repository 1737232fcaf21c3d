package org.sojourn.kernel.slots;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;
import static org.sojourn.kernel.arrays.VectorShape.ONES;
import static org.sojourn.kernel.arrays.VectorShape.SPECIES;
import static org.sojourn.kernel.arrays.VectorShape.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import org.sojourn.kernel.arrays.Padded;

/**
 * {@link ScalarSlots} on the Vector API, rounding for rounding. There are no helper methods, since
 * the compiler stops inlining them in a body this long, and then allocates their vectors. Doubles
 * are compared by their bits, which is quicker, and right unless both are negative.
 */
public final class VectorSlots {
  private static final double[] ZEROS = Padded.filled(LANES, 0);
  private static final double[] LATEST = Padded.filled(LANES, ShortSlots.LATEST);

  private VectorSlots() {}

  public static void thresholds(ShortSlots slots) {
    for (int i = FIRST; i < slots.scales.length; i += WIDTH) {
      DoubleVector one = fromArray(SPECIES, ONES, FIRST);
      DoubleVector drop0 = fromArray(SPECIES, slots.firstDrops, i);
      DoubleVector drop1 = fromArray(SPECIES, slots.secondDrops, i);
      DoubleVector old1 = fromArray(SPECIES, slots.positions[1], i);
      DoubleVector old2 = fromArray(SPECIES, slots.positions[2], i);
      DoubleVector gap = old2.sub(old1);
      DoubleVector tail = one.sub(old2);
      DoubleVector early = old1.sub(fromArray(SPECIES, slots.positions[0], i)).mul(drop1);
      DoubleVector widest = tail.add(gap.mul(drop1));
      DoubleVector overTwo = one.div(widest);
      DoubleVector overOne = one.div(widest.add(early.mul(drop1)));
      DoubleVector overNone = one.div(tail.add(early.add(gap).mul(drop0)));
      DoubleVector unit = fromArray(SPECIES, slots.units, i);
      DoubleVector hazard0 = fromArray(SPECIES, slots.hazards[0], i).mul(unit);
      DoubleVector hazard1 = fromArray(SPECIES, slots.hazards[1], i).mul(unit);
      DoubleVector hazard2 =
          fromArray(SPECIES, slots.hazards[2], i)
              .mul(unit)
              .mul(fromArray(SPECIES, slots.secondRises, i));
      DoubleVector spentOne = hazard0.mul(drop1);
      DoubleVector spentNone = hazard0.mul(drop0);
      DoubleVector both = hazard1.add(hazard2);
      spentNone.mul(overNone).intoArray(slots.thresholds[0], i);
      hazard1
          .mul(overTwo)
          .reinterpretAsLongs()
          .max(hazard1.add(spentOne).mul(overOne).reinterpretAsLongs())
          .max(hazard1.add(spentNone).mul(overNone).reinterpretAsLongs())
          .reinterpretAsDoubles()
          .intoArray(slots.thresholds[1], i);
      both.mul(overTwo)
          .reinterpretAsLongs()
          .max(both.add(spentOne).mul(overOne).reinterpretAsLongs())
          .max(both.add(spentNone).mul(overNone).reinterpretAsLongs())
          .max(hazard2.div(tail).reinterpretAsLongs())
          .reinterpretAsDoubles()
          .intoArray(slots.thresholds[2], i);
    }
  }

  public static void positions(ShortSlots slots) {
    arrive(slots);
    keep(slots);
  }

  private static void arrive(ShortSlots slots) {
    for (int i = FIRST; i < slots.scales.length; i += WIDTH) {
      LongVector zero = fromArray(SPECIES, ZEROS, FIRST).reinterpretAsLongs();
      DoubleVector drop1 = fromArray(SPECIES, slots.secondDrops, i);
      DoubleVector rise1 = fromArray(SPECIES, slots.secondRises, i);
      DoubleVector old0 = fromArray(SPECIES, slots.positions[0], i);
      DoubleVector old1 = fromArray(SPECIES, slots.positions[1], i);
      DoubleVector old2 = fromArray(SPECIES, slots.positions[2], i);
      DoubleVector unit =
          fromArray(SPECIES, slots.units, i).div(fromArray(SPECIES, slots.scales, i));
      DoubleVector gap = old2.sub(old1);
      DoubleVector middle = gap.mul(drop1);
      DoubleVector past0 = fromArray(SPECIES, slots.hazards[0], i).mul(unit);
      DoubleVector past1 = past0.sub(old1.sub(old0).mul(drop1));
      DoubleVector past2 = past1.sub(gap).mul(fromArray(SPECIES, slots.firstDrops, i));
      old0.add(past0.mul(rise1))
          .reinterpretAsLongs()
          .min(old1.add(past1).reinterpretAsLongs())
          .min(old2.add(past2).reinterpretAsLongs())
          .reinterpretAsDoubles()
          .intoArray(slots.positions[0], i);
      DoubleVector next1 =
          zero.max(past1.mul(drop1).reinterpretAsLongs())
              .max(middle.add(past2).reinterpretAsLongs())
              .reinterpretAsDoubles()
              .add(fromArray(SPECIES, slots.hazards[1], i).mul(unit));
      DoubleVector next2 = next1.sub(middle);
      old1.add(next1.mul(rise1))
          .reinterpretAsLongs()
          .min(old2.add(next2).reinterpretAsLongs())
          .reinterpretAsDoubles()
          .intoArray(slots.positions[1], i);
      old2.add(zero.max(next2.reinterpretAsLongs()).reinterpretAsDoubles())
          .add(fromArray(SPECIES, slots.hazards[2], i).mul(unit).mul(rise1))
          .intoArray(slots.positions[2], i);
    }
  }

  private static void keep(ShortSlots slots) {
    for (int i = FIRST; i < slots.scales.length; i += WIDTH) {
      LongVector latest = fromArray(SPECIES, LATEST, FIRST).reinterpretAsLongs();
      DoubleVector scale = fromArray(SPECIES, slots.scales, i);
      LongVector one =
          fromArray(SPECIES, slots.thresholds[0], i)
              .sub(scale)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.ASHR, 63);
      LongVector two =
          fromArray(SPECIES, slots.thresholds[1], i)
              .sub(scale)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.ASHR, 63);
      LongVector three =
          fromArray(SPECIES, slots.thresholds[2], i)
              .sub(scale)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.ASHR, 63);
      LongVector first = fromArray(SPECIES, slots.positions[0], i).reinterpretAsLongs().min(latest);
      LongVector second =
          fromArray(SPECIES, slots.positions[1], i).reinterpretAsLongs().min(latest);
      LongVector third = fromArray(SPECIES, slots.positions[2], i).reinterpretAsLongs().min(latest);
      first.and(three).reinterpretAsDoubles().intoArray(slots.positions[0], i);
      first.and(two).max(second.and(three)).reinterpretAsDoubles().intoArray(slots.positions[1], i);
      first
          .and(one)
          .max(second.and(two))
          .max(third.and(three))
          .reinterpretAsDoubles()
          .intoArray(slots.positions[2], i);
    }
  }
}
