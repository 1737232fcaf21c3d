package org.sojourn.kernel.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sojourn.kernel.arrays.Padded.FIRST;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.junit.jupiter.api.Test;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.arrays.Padded;

class StreamsTest {
  private static void assertIsMinusLog(double figure, double uniform) {
    double expected = -StrictMath.log(uniform);
    assertThat(figure).isPositive().isCloseTo(expected, within(4 * Math.ulp(expected)));
  }

  @Property(seed = "1", tries = 50)
  void eachPlaceFollowsTheLibrarysGeneratorOnBothKernels(
      @ForAll @IntRange(min = 1, max = 40) int size, @ForAll long seed) {
    for (Kernel kernel : List.of(Kernels.best(), Kernels.scalar())) {
      Streams streams = new Streams(size, new Randomness(seed, 0));
      List<XoRoShiRo128PlusPlus> library =
          IntStream.range(FIRST, FIRST + size)
              .mapToObj(i -> new XoRoShiRo128PlusPlus(streams.lows[i], streams.highs[i]))
              .toList();
      double[] uniforms = Padded.filled(size, 0);
      double[] exponentials = Padded.filled(size, 0);
      for (int draw = 0; draw < 20; draw++) {
        kernel.uniforms(streams, uniforms);
        kernel.exponentials(streams, exponentials);
        for (int i = 0; i < size; i++) {
          assertThat(uniforms[FIRST + i]).isEqualTo(uniform(library.get(i)));
          assertIsMinusLog(exponentials[FIRST + i], uniform(library.get(i)));
        }
      }
    }
  }

  private static double uniform(XoRoShiRo128PlusPlus source) {
    return ((source.next() >>> 12) + 0.5) * 0x1p-52;
  }

  @Test
  void theLogarithmHoldsAtTheEndsAndWhereTheExponentTurns() {
    double root = Math.sqrt(0.5);
    double[] uniforms = {
      0x1p-53, 0x3p-53, root / 2, 0.5, Math.nextDown(root), root, 1 - 0x3p-53, 1 - 0x1p-53
    };
    double[] row = Padded.filled(uniforms.length, 0);
    System.arraycopy(uniforms, 0, row, FIRST, uniforms.length);
    new Streams(uniforms.length, new Randomness(1, 0)).minusLogs(row);
    for (int i = 0; i < uniforms.length; i++) {
      assertIsMinusLog(row[FIRST + i], uniforms[i]);
    }
  }

  @Test
  void bothKernelsGiveTheSameBitsBeforeAndAfterTheyAreCompiled() {
    Streams vector = new Streams(100, new Randomness(2, 0));
    Streams scalar = new Streams(100, new Randomness(2, 0));
    double[] one = Padded.filled(100, 0);
    double[] other = Padded.filled(100, 0);
    int differing = 0;
    for (int draw = 0; draw < 200_000; draw++) {
      Kernels.best().exponentials(vector, one);
      Kernels.scalar().exponentials(scalar, other);
      differing += Arrays.equals(one, other) ? 0 : 1;
    }
    assertThat(differing).isZero();
  }

  @Test
  void noTwoPlacesOrChainsShareAStream() {
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(chain -> new Streams(1000, new Randomness(3, chain)))
                .flatMapToLong(streams -> Arrays.stream(streams.lows).skip(FIRST))
                .distinct()
                .count())
        .isEqualTo(4000);
  }
}
