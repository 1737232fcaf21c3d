package org.sojourn.kernel.functions;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.sojourn.kernel.arrays.DoubleBits.FRACTION;
import static org.sojourn.kernel.arrays.DoubleBits.LOG_TWO;
import static org.sojourn.kernel.arrays.DoubleBits.ONE;
import static org.sojourn.kernel.arrays.DoubleBits.ROOT_HALF;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE;
import static org.sojourn.kernel.arrays.DoubleBits.WHOLE_BIAS;
import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.VectorShape.SPECIES;
import static org.sojourn.kernel.arrays.VectorShape.WIDTH;
import static org.sojourn.kernel.functions.Exponentials.LARGEST_POWER;
import static org.sojourn.kernel.functions.Exponentials.LOG_TWO_HIGH;
import static org.sojourn.kernel.functions.Exponentials.LOG_TWO_LOW;
import static org.sojourn.kernel.functions.Exponentials.ROUNDER;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** The passes on the Vector API. It is loaded only once the module is known to be there. */
final class VectorExponentials {
  static final Exponentials PASSES =
      new Exponentials(VectorExponentials::exp, VectorExponentials::log);

  private VectorExponentials() {}

  private static boolean exp(double[] input, double[] result) {
    boolean covered = true;
    for (int i = FIRST; i < input.length; i += WIDTH) {
      DoubleVector x = fromArray(SPECIES, input, i);
      DoubleVector rounded = x.mul(1 / LOG_TWO).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = x.sub(k.mul(LOG_TWO_HIGH)).sub(k.mul(LOG_TWO_LOW));
      DoubleVector z = r.mul(r);
      DoubleVector even = z.mul(1.0 / 665280).add(1.0 / 792).mul(z).add(5.0 / 44).mul(z).add(1);
      DoubleVector odd = z.mul(1.0 / 15840).add(1.0 / 66).mul(z).add(0.5).mul(r);
      even.add(odd)
          .div(even.sub(odd))
          .mul(
              rounded
                  .reinterpretAsLongs()
                  .lanewise(VectorOperators.LSHL, 52)
                  .reinterpretAsDoubles())
          .intoArray(result, i);
      covered &= x.abs().compare(VectorOperators.LE, LARGEST_POWER).allTrue();
    }
    return covered;
  }

  private static boolean log(double[] input, double[] result) {
    boolean covered = true;
    for (int i = FIRST; i < input.length; i += WIDTH) {
      DoubleVector x = fromArray(SPECIES, input, i);
      LongVector shifted = x.reinterpretAsLongs().add(ONE - ROOT_HALF);
      DoubleVector m = shifted.and(FRACTION).add(ROOT_HALF).reinterpretAsDoubles();
      DoubleVector k =
          shifted
              .lanewise(VectorOperators.LSHR, 52)
              .or(WHOLE)
              .reinterpretAsDoubles()
              .sub(WHOLE_BIAS);
      DoubleVector s = m.sub(1).div(m.add(1));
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
      k.mul(LOG_TWO).add(odd.mul(z).add(even).mul(s)).intoArray(result, i);
      covered &=
          x.compare(VectorOperators.GE, Double.MIN_NORMAL).allTrue()
              && x.compare(VectorOperators.LE, Double.MAX_VALUE).allTrue();
    }
    return covered;
  }
}
