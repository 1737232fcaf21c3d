package org.sojourn.kernel.random;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.sojourn.kernel.arrays.DoubleBits.FRACTION;
import static org.sojourn.kernel.arrays.DoubleBits.LOG_TWO;
import static org.sojourn.kernel.arrays.DoubleBits.ONE;
import static org.sojourn.kernel.arrays.DoubleBits.ROOT_HALF;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE_BIAS;
import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.VectorShape.SPECIES;
import static org.sojourn.kernel.arrays.VectorShape.WIDTH;
import static org.sojourn.kernel.random.Streams.NEARLY_ONE;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** The passes of {@link Streams} on the Vector API, rounding for rounding. */
public final class VectorStreams {
  private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);

  private VectorStreams() {}

  public static void uniforms(Streams streams, double[] row) {
    long[] lows = streams.lows;
    long[] highs = streams.highs;
    for (int i = FIRST; i < row.length; i += WIDTH) {
      LongVector low = LongVector.fromArray(LONGS, lows, i);
      LongVector high = LongVector.fromArray(LONGS, highs, i);
      LongVector sum = low.add(high);
      LongVector mixed = low.lanewise(XOR, high);
      low.lanewise(LSHL, 49)
          .or(low.lanewise(LSHR, 15))
          .lanewise(XOR, mixed.lanewise(XOR, mixed.lanewise(LSHL, 21)))
          .intoArray(lows, i);
      mixed.lanewise(LSHL, 28).or(mixed.lanewise(LSHR, 36)).intoArray(highs, i);
      sum.lanewise(LSHL, 17)
          .or(sum.lanewise(LSHR, 47))
          .add(low)
          .lanewise(LSHR, 12)
          .or(ONE)
          .reinterpretAsDoubles()
          .sub(NEARLY_ONE)
          .intoArray(row, i);
    }
  }

  public static void minusLogs(Streams streams, double[] row) {
    reduce(row, streams.exponents);
    sumSeries(row, streams.exponents);
  }

  private static void reduce(double[] row, double[] exponents) {
    for (int i = FIRST; i < row.length; i += WIDTH) {
      LongVector shifted =
          DoubleVector.fromArray(SPECIES, row, i).reinterpretAsLongs().add(ONE - ROOT_HALF);
      DoubleVector m = shifted.and(FRACTION).add(ROOT_HALF).reinterpretAsDoubles();
      shifted.lanewise(LSHR, 52).or(WHOLE).reinterpretAsDoubles().intoArray(exponents, i);
      m.sub(1).div(m.add(1)).intoArray(row, i);
    }
  }

  private static void sumSeries(double[] row, double[] exponents) {
    for (int i = FIRST; i < row.length; i += WIDTH) {
      DoubleVector exponent = DoubleVector.fromArray(SPECIES, exponents, i).sub(WHOLE_BIAS);
      DoubleVector s = DoubleVector.fromArray(SPECIES, row, i);
      DoubleVector z = s.mul(s);
      DoubleVector w = z.mul(z);
      DoubleVector even =
          w.mul(2.0 / 17).add(2.0 / 13).mul(w).add(2.0 / 9).mul(w).add(2.0 / 5).mul(w).add(2);
      DoubleVector odd =
          w.mul(2.0 / 19)
              .add(2.0 / 15)
              .mul(w)
              .add(2.0 / 11)
              .mul(w)
              .add(2.0 / 7)
              .mul(w)
              .add(2.0 / 3);
      exponent.mul(-LOG_TWO).sub(odd.mul(z).add(even).mul(s)).intoArray(row, i);
    }
  }
}
