package org.sojourn.kernel.lanes;

import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.sojourn.kernel.lanes.Lanes.COUNT;
import static org.sojourn.kernel.lanes.Lanes.FIRST;
import static org.sojourn.kernel.lanes.Lanes.ONE;
import static org.sojourn.kernel.lanes.Lanes.SIGN;
import static org.sojourn.kernel.lanes.VectorLanes.INTS;
import static org.sojourn.kernel.lanes.VectorLanes.ONES;
import static org.sojourn.kernel.lanes.VectorLanes.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * The rules of {@link ScalarLanes} on the Vector API. Each bit trick is explained at its scalar
 * twin.
 */
final class VectorRules {
  private VectorRules() {}

  static void scan(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    int[] waits = lanes.waits;
    int[] states = lanes.state;
    int offset = lanes.offset;
    for (int i = from; i < to; i += WIDTH) {
      IntVector state = fromArray(INTS, states, offset + i);
      FloatVector room =
          state
              .lanewise(XOR, ONE | SIGN)
              .and(state.lanewise(ASHR, 31))
              .lanewise(XOR, ONE)
              .reinterpretAsFloats();
      fromArray(INTS, draws, i)
          .reinterpretAsFloats()
          .mul(fromArray(INTS, waits, i).reinterpretAsFloats())
          .sub(room)
          .reinterpretAsInts()
          .intoArray(draws, i);
    }
  }

  static void gibbs(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    int[] waits = lanes.waits;
    for (int i = from; i < to; i += WIDTH) {
      IntVector wait = fromArray(INTS, waits, i);
      fromArray(INTS, draws, i)
          .reinterpretAsFloats()
          .mul(wait.reinterpretAsFloats().add(1))
          .sub(wait.min(ONE).reinterpretAsFloats())
          .reinterpretAsInts()
          .lanewise(XOR, wait.sub(ONE))
          .and(SIGN)
          .intoArray(draws, i);
    }
  }

  static void metropolis(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    int[] waits = lanes.waits;
    int[] states = lanes.state;
    int offset = lanes.offset;
    for (int i = from; i < to; i += WIDTH) {
      IntVector state = fromArray(INTS, states, offset + i);
      IntVector wait = fromArray(INTS, waits, i);
      IntVector draw = fromArray(INTS, draws, i);
      IntVector swap = wait.lanewise(XOR, ONE).and(state.lanewise(ASHR, 31));
      IntVector tie =
          wait.reinterpretAsFloats()
              .sub(1)
              .abs()
              .sub(Series.TIE)
              .reinterpretAsInts()
              .lanewise(ASHR, 31);
      draw.reinterpretAsFloats()
          .add(draw.and(tie).reinterpretAsFloats())
          .mul(wait.lanewise(XOR, swap).reinterpretAsFloats())
          .sub(swap.lanewise(XOR, ONE).reinterpretAsFloats())
          .reinterpretAsInts()
          .lanewise(XOR, state)
          .and(SIGN)
          .intoArray(draws, i);
    }
  }

  static void scanCounts(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    int[] waits = lanes.waits;
    int[] work = lanes.work;
    for (int i = from; i < to; i += WIDTH) {
      IntVector state = fromArray(INTS, lanes.state, lanes.offset + i);
      state
          .lanewise(XOR, ONE | SIGN)
          .and(state.lanewise(ASHR, 31))
          .lanewise(XOR, ONE)
          .intoArray(work, Lanes.at(2) + i - from);
    }
    // The first row of work is the time that is left, the second is zero, and the rooms follow.
    System.arraycopy(ONES, FIRST, work, FIRST, COUNT);
    for (int arrival = from; arrival < to; arrival += COUNT) {
      int rooms = Lanes.at(1) - arrival;
      for (int lane = 0; lane < COUNT; lane += WIDTH) {
        fromArray(INTS, work, FIRST + lane)
            .min(fromArray(INTS, work, rooms + to + lane))
            .intoArray(work, FIRST + lane);
      }
      for (int i = to - WIDTH; i >= arrival; i -= WIDTH) {
        int lane = (i - FIRST) & (COUNT - 1);
        FloatVector left = fromArray(INTS, work, FIRST + lane).reinterpretAsFloats();
        FloatVector hazard = fromArray(INTS, draws, arrival + lane).reinterpretAsFloats();
        FloatVector wait = fromArray(INTS, waits, i).reinterpretAsFloats();
        IntVector stretch =
            left.sub(fromArray(INTS, work, rooms + i).reinterpretAsFloats())
                .reinterpretAsInts()
                .max(0);
        left.sub(hazard.mul(wait).reinterpretAsInts().min(stretch).reinterpretAsFloats())
            .reinterpretAsInts()
            .intoArray(work, FIRST + lane);
        hazard
            .sub(stretch.reinterpretAsFloats().div(wait))
            .reinterpretAsInts()
            .max(0)
            .intoArray(draws, arrival + lane);
      }
      System.arraycopy(work, FIRST, draws, arrival, COUNT);
    }
  }

  static void sortPoints(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    for (int i = from; i < to; i += WIDTH) {
      IntVector room = fromArray(INTS, draws, i);
      room.or(SIGN).and(room.neg().lanewise(ASHR, 31)).intoArray(draws, i);
    }
    for (int end = to - COUNT; end > from; end -= COUNT) {
      for (int i = from; i < end; i += WIDTH) {
        IntVector here = fromArray(INTS, draws, i);
        IntVector next = fromArray(INTS, draws, i + COUNT);
        here.min(next).intoArray(draws, i);
        here.max(next).intoArray(draws, i + COUNT);
      }
    }
  }
}
