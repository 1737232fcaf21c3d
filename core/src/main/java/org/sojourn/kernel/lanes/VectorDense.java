package org.sojourn.kernel.lanes;

import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.sojourn.kernel.lanes.Lanes.COUNT;
import static org.sojourn.kernel.lanes.Lanes.FIRST;
import static org.sojourn.kernel.lanes.Lanes.ONE;
import static org.sojourn.kernel.lanes.Lanes.SIGN;
import static org.sojourn.kernel.lanes.VectorLanes.INTS;
import static org.sojourn.kernel.lanes.VectorLanes.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** {@link ScalarDense} on the Vector API, rounding for rounding. */
final class VectorDense {
  private VectorDense() {}

  /** The quads are the four sites' biases, and then their couplings to each site in turn. */
  static void sumDense(Lanes lanes, int from, int to) {
    int[] quads = lanes.quads;
    int[] masks = lanes.masks;
    int[] fields = lanes.fields;
    int second = WIDTH % COUNT;
    for (int lane = 0; lane < COUNT; lane += 2 * WIDTH) {
      IntVector a = IntVector.broadcast(INTS, quads[0]);
      IntVector b = IntVector.broadcast(INTS, quads[1]);
      IntVector c = IntVector.broadcast(INTS, quads[2]);
      IntVector d = IntVector.broadcast(INTS, quads[3]);
      IntVector e = a;
      IntVector f = b;
      IntVector g = c;
      IntVector h = d;
      for (int q = 4; q < quads.length; q += 4) {
        IntVector mask = fromArray(INTS, masks, FIRST - COUNT + lane + 4 * q);
        a = a.add(mask.and(quads[q]));
        b = b.add(mask.and(quads[q + 1]));
        c = c.add(mask.and(quads[q + 2]));
        d = d.add(mask.and(quads[q + 3]));
        if (WIDTH < COUNT) {
          mask = fromArray(INTS, masks, FIRST - COUNT + lane + second + 4 * q);
          e = e.add(mask.and(quads[q]));
          f = f.add(mask.and(quads[q + 1]));
          g = g.add(mask.and(quads[q + 2]));
          h = h.add(mask.and(quads[q + 3]));
        }
      }
      int at = from + lane;
      e.intoArray(fields, at + second);
      f.intoArray(fields, at + COUNT + second);
      g.intoArray(fields, at + 2 * COUNT + second);
      h.intoArray(fields, at + 3 * COUNT + second);
      a.intoArray(fields, at);
      b.intoArray(fields, at + COUNT);
      c.intoArray(fields, at + 2 * COUNT);
      d.intoArray(fields, at + 3 * COUNT);
    }
  }

  static void push(Lanes lanes, int from, int to) {
    int[] later = lanes.within[(from - FIRST) / COUNT];
    int[] fields = lanes.fields;
    int[] deltas = lanes.deltas;
    // Two strips at once, where a row has two, halve the cost of starting the loop.
    for (int lane = 0; lane < COUNT; lane += 2 * WIDTH) {
      for (int k = 0; k < later.length; k++) {
        int at = to + lane + k * COUNT;
        IntVector coupling = IntVector.broadcast(INTS, later[k]);
        fromArray(INTS, deltas, from + lane)
            .mul(coupling)
            .add(fromArray(INTS, fields, at))
            .intoArray(fields, at);
        if (WIDTH < COUNT) {
          fromArray(INTS, deltas, from + lane + WIDTH)
              .mul(coupling)
              .add(fromArray(INTS, fields, at + WIDTH))
              .intoArray(fields, at + WIDTH);
        }
      }
    }
  }

  static void thresholds(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    int[] waits = lanes.waits;
    int[] states = lanes.state;
    int offset = lanes.offset;
    for (int i = from; i < to; i += WIDTH) {
      IntVector state = fromArray(INTS, states, offset + i);
      IntVector shifted =
          state
              .lanewise(XOR, ONE | SIGN)
              .and(state.lanewise(ASHR, 31))
              .lanewise(XOR, ONE)
              .reinterpretAsFloats()
              .div(fromArray(INTS, draws, i).reinterpretAsFloats())
              .reinterpretAsInts()
              .sub(Series.ROOT_HALF);
      FloatVector m = shifted.and(Series.FRACTION).add(Series.ROOT_HALF).reinterpretAsFloats();
      FloatVector s = m.sub(1).div(m.add(1));
      FloatVector z = s.mul(s);
      z.mul(1f / 7)
          .add(1f / 5)
          .mul(z)
          .add(1f / 3)
          .mul(z)
          .add(1)
          .mul(s)
          .mul(Series.TWO_OVER_LOG_TWO)
          .add((FloatVector) shifted.lanewise(ASHR, 23).convert(I2F, 0))
          .reinterpretAsInts()
          .intoArray(waits, i);
    }
  }

  static void decideInTurn(Lanes lanes, int from, int to) {
    for (int at = from; at < to; at += COUNT) {
      for (int lane = 0; lane < COUNT; lane += WIDTH) {
        IntVector holds =
            ((FloatVector) fromArray(INTS, lanes.fields, at + lane).convert(I2F, 0))
                .mul(fromArray(INTS, lanes.scales, FIRST + lane).reinterpretAsFloats())
                .sub(fromArray(INTS, lanes.waits, at + lane).reinterpretAsFloats())
                .reinterpretAsInts()
                .lanewise(ASHR, 31);
        fromArray(INTS, lanes.state, lanes.offset + at + lane)
            .lanewise(ASHR, 31)
            .sub(holds)
            .intoArray(lanes.deltas, at + lane);
        holds.intoArray(lanes.masks, lanes.offset + at + lane);
      }
      push(lanes, at, at + COUNT);
    }
  }

  static void agree(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    int[] deltas = lanes.deltas;
    int[] states = lanes.state;
    int offset = lanes.offset;
    for (int i = from; i < to; i += WIDTH) {
      fromArray(INTS, states, offset + i)
          .and(SIGN)
          .lanewise(XOR, fromArray(INTS, deltas, i).lanewise(LSHL, 31))
          .or(fromArray(INTS, draws, i).and(~SIGN))
          .intoArray(draws, i);
    }
  }

  static void spread(Lanes lanes, int from, int to) {
    int[] sums = lanes.sums[from];
    int[] moved = lanes.moved;
    for (int k = 0; k < to; k += 4) {
      int[] a = lanes.columns[lanes.firstColumn + (moved[k] & 0xff)];
      int[] b = lanes.columns[lanes.firstColumn + (moved[k + 1] & 0xff)];
      int[] c = lanes.columns[lanes.firstColumn + (moved[k + 2] & 0xff)];
      int[] d = lanes.columns[lanes.firstColumn + (moved[k + 3] & 0xff)];
      int timesA = moved[k] >> 8;
      int timesB = moved[k + 1] >> 8;
      int timesC = moved[k + 2] >> 8;
      int timesD = moved[k + 3] >> 8;
      for (int i = FIRST; i < sums.length; i += WIDTH) {
        fromArray(INTS, sums, i)
            .add(fromArray(INTS, a, i).mul(timesA))
            .add(fromArray(INTS, b, i).mul(timesB))
            .add(fromArray(INTS, c, i).mul(timesC))
            .add(fromArray(INTS, d, i).mul(timesD))
            .intoArray(sums, i);
      }
    }
  }
}
