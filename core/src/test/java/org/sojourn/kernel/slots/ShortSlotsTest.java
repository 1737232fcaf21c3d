package org.sojourn.kernel.slots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.slots.ShortSlots.MOST;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;

class ShortSlotsTest {
  private static double[] shape(Randomness random) {
    double first = Math.exp(-2 * random.exponential());
    double second = first * Math.exp(-3 * random.exponential());
    double start = Math.exp(-random.exponential());
    return new double[] {start, start * first, start * first * second, 0};
  }

  private static ShortSlots slots(double[][] shapes, long seed) {
    Randomness random = new Randomness(seed, 1);
    ShortSlots slots = new ShortSlots(shapes);
    for (int i = FIRST; i < FIRST + shapes.length; i++) {
      double[] points =
          DoubleStream.generate(random::uniform).limit(random.below(MOST + 1)).sorted().toArray();
      for (int k = 0; k < points.length; k++) {
        slots.positions[MOST - points.length + k][i] = points[k];
      }
      for (double[] hazards : slots.hazards) {
        hazards[i] = random.exponential();
      }
      slots.scales[i] =
          Math.exp(
              random.uniform() < 0.9 ? 5 + 4 * random.gaussian() : 1200 * random.uniform() - 600);
    }
    return slots;
  }

  /** One event at a time, with a hazard for each arrival. */
  private static double[] arrivals(ShortSlots slots, int at, double[] shape) {
    double[] arrived = new double[MOST];
    int count = 0;
    int gone = 0;
    double now = 0;
    double hazard = slots.hazards[0][at];
    while (gone <= MOST && count < MOST) {
      double next = gone < MOST ? slots.positions[gone][at] : 1;
      double rate = slots.scales[at] * shape[Math.min(MOST, count + MOST - gone)];
      if (hazard < rate * (next - now)) {
        now += hazard / rate;
        arrived[count++] = now;
        hazard = slots.hazards[count % MOST][at];
      } else {
        hazard -= rate * (next - now);
        now = next;
        gone++;
      }
    }
    return Arrays.copyOf(arrived, count);
  }

  @Property(seed = "1", tries = 300)
  void thePassesGiveThePointsThatEventsGiveAndTheSameBitsOnBothKernels(
      @ForAll @IntRange(min = 1, max = 40) int size, @ForAll long seed) {
    Randomness random = new Randomness(seed, 0);
    double[][] shapes =
        Stream.generate(() -> shape(random))
            .filter(ShortSlots::suits)
            .limit(size)
            .toArray(double[][]::new);
    ShortSlots before = slots(shapes, seed);
    ShortSlots vector = slots(shapes, seed);
    ShortSlots scalar = slots(shapes, seed);
    Kernels.best().thresholds(vector);
    Kernels.best().positions(vector);
    Kernels.scalar().thresholds(scalar);
    Kernels.scalar().positions(scalar);
    assertThat(vector.thresholds).isDeepEqualTo(scalar.thresholds);
    assertThat(vector.positions).isDeepEqualTo(scalar.positions);

    for (int i = 0; i < size; i++) {
      int at = FIRST + i;
      double[] expected = arrivals(before, at, shapes[i]);
      assertThat(Arrays.stream(vector.thresholds).filter(row -> row[at] < before.scales[at]))
          .hasSize(expected.length);
      assertThat(Arrays.stream(vector.positions).mapToDouble(row -> row[at]).toArray())
          .isSorted()
          .containsExactly(
              IntStream.range(expected.length - MOST, expected.length)
                  .mapToDouble(k -> k < 0 ? 0 : expected[k])
                  .toArray(),
              within(1e-9));
    }
  }

  @Test
  void shapesThatRiseLevelOffOrVanishAreLeftToEvents() {
    assertThat(ShortSlots.suits(new double[] {1, 0.5, 0.1, 0.01})).isTrue();
    assertThat(ShortSlots.suits(new double[] {0.5, 1, 0.1, 0.01})).isFalse();
    assertThat(ShortSlots.suits(new double[] {1, 0.1, 0.05, 0.01})).isFalse();
    assertThat(ShortSlots.suits(new double[] {1, 0.1, 0, 0})).isFalse();
    assertThat(ShortSlots.suits(new double[] {1, 0.1, 0.001})).isFalse();
  }
}
