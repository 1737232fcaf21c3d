package org.sojourn.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.points.PointHeap;
import org.sojourn.kernel.points.PointQueue;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.select.Selector;
import org.sojourn.kernel.select.SumTree;

class KernelTest {
  private static double[] padded(int size, double padding, DoubleSupplier value) {
    double[] array = Padded.filled(size, padding);
    IntStream.range(0, size).forEach(i -> array[Padded.FIRST + i] = value.getAsDouble());
    return array;
  }

  @Property(seed = "1", tries = 100)
  void bothKernelsGiveTheSameBits(
      @ForAll @IntRange(min = 1, max = 70) int size, @ForAll long seed) {
    assertThat(Kernels.best().name()).isEqualTo("vector");
    assertThat(everyPass(Kernels.best(), size, seed))
        .isEqualTo(everyPass(Kernels.scalar(), size, seed));
  }

  private static String everyPass(Kernel kernel, int size, long seed) {
    Randomness random = new Randomness(seed, 0);
    double[] products = padded(size, 1, random::exponential);
    double[] column = padded(size, 1, random::exponential);
    double[] up = padded(size, 0, random::exponential);
    double[] down = padded(size, 0, random::exponential);
    double[][] sums =
        Stream.generate(() -> new Selector(size).sums()).limit(6).toArray(double[][]::new);
    kernel.multiply(products, column);
    kernel.arrivals(products, column, up, sums[0]);
    kernel.birthDeath(products, column, up, down, sums[1]);
    kernel.sqrt(products, column, up, down, sums[2]);
    kernel.min(products, column, up, down, sums[3]);
    kernel.barker(products, column, up, down, sums[4]);
    kernel.signed(products, padded(size, 1, random::gaussian), sums[5]);
    kernel.addCombination(products, 0.3, sums[0], -0.7, sums[1], Padded.LANES);
    return Arrays.deepToString(sums) + Arrays.toString(products);
  }

  @Property(seed = "2", tries = 100)
  void selectorsPickInProportionAndNeverAZeroRate(
      @ForAll @IntRange(min = 1, max = 700) int size, @ForAll long seed) {
    Randomness random = new Randomness(seed, 0);
    double[] rates =
        padded(size, 0, () -> random.uniform() < 0.6 ? 0 : Math.exp(8 * random.gaussian()));
    rates[Padded.FIRST + random.below(size)] = 1;

    SumTree tree = new SumTree(size);
    IntStream.range(0, size).forEach(i -> tree.set(i, rates[Padded.FIRST + i]));
    tree.rebuild();
    for (int change = 0; change < 20; change++) {
      int[] few = IntStream.generate(() -> random.below(size)).limit(1 + random.below(3)).toArray();
      Arrays.stream(few).forEach(leaf -> tree.set(leaf, rates[Padded.FIRST + leaf] *= 2));
      tree.update(few, few.length);
    }
    Selector selector = new Selector(size);
    Kernels.best().arrivals(Padded.filled(size, 1), Padded.filled(size, 1), rates, selector.sums());
    double total = selector.total();
    assertThat(tree.total()).isCloseTo(total, withinPercentage(1e-10));
    int grid = 5000;
    for (java.util.function.DoubleToIntFunction select :
        List.<java.util.function.DoubleToIntFunction>of(selector::select, tree::select)) {
      int[] picks = new int[size];
      DoubleStream.concat(
              IntStream.range(0, grid).mapToDouble(k -> (double) k / grid),
              DoubleStream.of(Math.nextDown(1.0)))
          .forEach(u -> picks[select.applyAsInt(u)]++);
      for (int i = 0; i < size; i++) {
        double rate = rates[Padded.FIRST + i];
        assertThat((double) picks[i]).isCloseTo(grid * rate / total, within(rate == 0 ? 0 : 2.001));
      }
    }
  }

  @Property(seed = "3", tries = 50)
  void theQueueAndTheHeapKeepTheirOrdersAsTheyGrow(@ForAll long seed) {
    Randomness random = new Randomness(seed, 0);
    PointQueue queue = new PointQueue();
    PointHeap heap = new PointHeap();
    Deque<Integer> inOrder = new ArrayDeque<>();
    TreeMap<Double, Integer> byTime = new TreeMap<>();
    for (int k = 0; k < 600; k++) {
      if (queue.isEmpty() || random.uniform() < 0.6) {
        double time = random.uniform();
        queue.add(k, k);
        heap.add(time, k);
        inOrder.add(k);
        byTime.put(time, k);
      } else {
        assertThat(queue.firstTime()).isEqualTo((double) inOrder.element());
        assertThat(queue.remove()).isEqualTo(inOrder.remove());
        assertThat(heap.remove()).isEqualTo(byTime.pollFirstEntry().getValue());
      }
    }
  }
}
