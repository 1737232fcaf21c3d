package org.sojourn.kernel.lanes;

import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.sojourn.kernel.lanes.Lanes.COUNT;
import static org.sojourn.kernel.lanes.Lanes.FIRST;
import static org.sojourn.kernel.lanes.Lanes.SIGN;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarLanes} on the Vector API, rounding for rounding. A machine with fewer than sixteen
 * lanes covers a row in strips. No vector crosses a call, which could allocate it.
 */
final class VectorLanes implements LaneKernel {
  static final VectorSpecies<Integer> INTS =
      IntVector.SPECIES_PREFERRED.length() > COUNT
          ? IntVector.SPECIES_512
          : IntVector.SPECIES_PREFERRED;
  static final int WIDTH = INTS.length();

  /** Loaded where it is used: a broadcast ahead of a long nested loop gets allocated. */
  static final int[] ONES = IntStream.generate(() -> Lanes.ONE).limit(Lanes.at(1)).toArray();

  private static final int[] ZEROS = Lanes.rows(1);

  private final Pass uniforms = VectorLanes::uniforms;
  private final Pass exponentials = VectorLanes::exponentials;
  private final Pass sumFields = VectorLanes::sumFields;
  private final Pass waits = VectorLanes::waits;
  private final Pass scan = VectorRules::scan;
  private final Pass gibbs = VectorRules::gibbs;
  private final Pass metropolis = VectorRules::metropolis;
  private final Pass scanCounts = VectorRules::scanCounts;
  private final Pass sortPoints = VectorRules::sortPoints;
  private final Pass commit = VectorLanes::commit;
  private final Pass sumDense = VectorDense::sumDense;
  private final Pass push = VectorDense::push;
  private final Pass thresholds = VectorDense::thresholds;
  private final Pass decideInTurn = VectorDense::decideInTurn;
  private final Pass agree = VectorDense::agree;
  private final Pass spread = VectorDense::spread;
  private final Fold count = VectorLanes::count;
  private final Fold remember = VectorLanes::remember;

  @Override
  public Pass uniforms() {
    return uniforms;
  }

  @Override
  public Pass exponentials() {
    return exponentials;
  }

  @Override
  public Pass sumFields() {
    return sumFields;
  }

  @Override
  public Pass waits() {
    return waits;
  }

  @Override
  public Pass scan() {
    return scan;
  }

  @Override
  public Pass gibbs() {
    return gibbs;
  }

  @Override
  public Pass metropolis() {
    return metropolis;
  }

  @Override
  public Pass scanCounts() {
    return scanCounts;
  }

  @Override
  public Pass sortPoints() {
    return sortPoints;
  }

  @Override
  public Pass commit() {
    return commit;
  }

  @Override
  public Pass sumDense() {
    return sumDense;
  }

  @Override
  public Pass push() {
    return push;
  }

  @Override
  public Pass thresholds() {
    return thresholds;
  }

  @Override
  public Pass decideInTurn() {
    return decideInTurn;
  }

  @Override
  public Pass agree() {
    return agree;
  }

  @Override
  public Pass spread() {
    return spread;
  }

  @Override
  public Fold count() {
    return count;
  }

  @Override
  public Fold remember() {
    return remember;
  }

  private static void uniforms(Lanes lanes, int from, int to) {
    int[] streams = lanes.streams;
    int[] draws = lanes.draws;
    for (int i = from; i < to; i += WIDTH) {
      int lane = FIRST + ((i - FIRST) & (COUNT - 1));
      IntVector a = fromArray(INTS, streams, lane);
      IntVector b = fromArray(INTS, streams, lane + COUNT);
      IntVector c = fromArray(INTS, streams, lane + 2 * COUNT).lanewise(XOR, a);
      IntVector d = fromArray(INTS, streams, lane + 3 * COUNT);
      IntVector sum = a.add(d);
      d = d.lanewise(XOR, b);
      a.lanewise(XOR, d).intoArray(streams, lane);
      b.lanewise(XOR, c).intoArray(streams, lane + COUNT);
      c.lanewise(XOR, b.lanewise(LSHL, 9)).intoArray(streams, lane + 2 * COUNT);
      d.lanewise(LSHL, 11).or(d.lanewise(LSHR, 21)).intoArray(streams, lane + 3 * COUNT);
      IntVector bits = sum.lanewise(LSHL, 7).or(sum.lanewise(LSHR, 25)).add(a).lanewise(LSHR, 1);
      ((FloatVector) bits.convert(I2F, 0))
          .mul(0x1p-31f)
          .add(0x1p-32f)
          .reinterpretAsInts()
          .intoArray(draws, i);
    }
  }

  private static void exponentials(Lanes lanes, int from, int to) {
    int[] draws = lanes.draws;
    for (int i = from; i < to; i += WIDTH) {
      FloatVector one = fromArray(INTS, ONES, FIRST).reinterpretAsFloats();
      FloatVector u = fromArray(INTS, draws, i).reinterpretAsFloats();
      FloatVector rest = one.sub(u);
      IntVector shifted = rest.reinterpretAsInts().sub(Series.ROOT_HALF);
      FloatVector m = shifted.and(Series.FRACTION).add(Series.ROOT_HALF).reinterpretAsFloats();
      FloatVector s = one.sub(m).div(m.add(one));
      FloatVector z = s.mul(s);
      FloatVector power = (FloatVector) shifted.lanewise(ASHR, 23).convert(I2F, 0);
      z.mul(2f / 9)
          .add(2f / 7)
          .mul(z)
          .add(2f / 5)
          .mul(z)
          .add(2f / 3)
          .mul(z)
          .add(2)
          .mul(s)
          .sub(power.mul(Series.LOG_TWO))
          .add(u.sub(one.sub(rest)))
          .reinterpretAsInts()
          .intoArray(draws, i);
    }
  }

  private static void sumFields(Lanes lanes, int from, int to) {
    int[] quads = lanes.quads;
    int[] state = lanes.state;
    int[] fields = lanes.fields;
    int keep = lanes.keep;
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      for (int at = from + lane, q = 0; at < to; at += COUNT, q += Lanes.QUAD) {
        fromArray(INTS, fields, at)
            .and(keep)
            .add(quads[q])
            .add(fromArray(INTS, state, quads[q + 1] + lane).lanewise(ASHR, 31).and(quads[q + 2]))
            .add(fromArray(INTS, state, quads[q + 3] + lane).lanewise(ASHR, 31).and(quads[q + 4]))
            .add(fromArray(INTS, state, quads[q + 5] + lane).lanewise(ASHR, 31).and(quads[q + 6]))
            .add(fromArray(INTS, state, quads[q + 7] + lane).lanewise(ASHR, 31).and(quads[q + 8]))
            .intoArray(fields, at);
      }
    }
  }

  private static void waits(Lanes lanes, int from, int to) {
    int[] fields = lanes.fields;
    int[] scales = lanes.scales;
    int[] waits = lanes.waits;
    for (int i = from; i < to; i += WIDTH) {
      FloatVector scale =
          fromArray(INTS, scales, FIRST + ((i - FIRST) & (COUNT - 1))).reinterpretAsFloats();
      IntVector bits =
          ((FloatVector) fromArray(INTS, fields, i).convert(I2F, 0)).mul(scale).reinterpretAsInts();
      FloatVector power =
          bits.and(~SIGN).min(Series.LARGEST_POWER).or(bits.and(SIGN)).reinterpretAsFloats();
      FloatVector rounded = power.add(Series.ROUNDER);
      FloatVector f = power.sub(rounded.sub(Series.ROUNDER));
      FloatVector z = f.mul(f);
      z.mul(Series.E6)
          .add(Series.E4)
          .mul(z)
          .add(Series.E2)
          .mul(z)
          .add(z.mul(Series.E5).add(Series.E3).mul(z).add(Series.E1).mul(f))
          .add(1)
          .reinterpretAsInts()
          .add(rounded.reinterpretAsInts().lanewise(LSHL, 23))
          .intoArray(waits, i);
    }
  }

  private static void commit(Lanes lanes, int from, int to) {
    int[] state = lanes.state;
    int[] draws = lanes.draws;
    int[] fields = lanes.fields;
    int[] gains = lanes.gains;
    int offset = lanes.offset;
    for (int lane = 0; lane < COUNT; lane += WIDTH) {
      IntVector low = fromArray(INTS, gains, FIRST + lane);
      IntVector high = fromArray(INTS, gains, FIRST + COUNT + lane);
      IntVector delta = fromArray(INTS, ZEROS, FIRST);
      for (int i = from + lane; i < to; i += COUNT) {
        IntVector next = fromArray(INTS, draws, i);
        IntVector step =
            fromArray(INTS, state, offset + i).lanewise(ASHR, 31).sub(next.lanewise(ASHR, 31));
        IntVector gain = step.mul(fromArray(INTS, fields, i));
        next.intoArray(state, offset + i);
        low = low.add(gain.and(0xffff));
        high = high.add(gain.lanewise(ASHR, 16));
        delta = delta.add(step);
      }
      low.intoArray(gains, FIRST + lane);
      high.intoArray(gains, FIRST + COUNT + lane);
      delta.intoArray(lanes.waits, from + lane);
    }
  }

  private static void count(int[] state, int[] counters) {
    for (int i = FIRST; i < counters.length; i += WIDTH) {
      int at = i + ((i - FIRST) & -COUNT);
      fromArray(INTS, counters, i)
          .add(fromArray(INTS, state, at).lanewise(LSHR, 31))
          .add(fromArray(INTS, state, at + COUNT).lanewise(LSHR, 31).lanewise(LSHL, 16))
          .intoArray(counters, i);
    }
  }

  private static void remember(int[] state, int[] histories) {
    for (int i = FIRST; i < histories.length; i += WIDTH) {
      fromArray(INTS, histories, i)
          .lanewise(LSHL, 1)
          .or(fromArray(INTS, state, i).lanewise(LSHR, 31))
          .intoArray(histories, i);
    }
  }
}
