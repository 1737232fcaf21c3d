package org.sojourn.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;
import org.sojourn.fit.ClampedRow;
import org.sojourn.fit.Patterns;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;

/**
 * What a pairwise network is not fitted to, and so tests it: how many units are active at once, and
 * the correlations of triplets. Each is of the data, and of a fresh run of the network.
 *
 * @param dataActive the share of rows in which 0, 1, 2 and more units are above zero
 * @param dataTriplets the third central moments of some triplets of units
 */
@Internal
public record Population(
    double[] dataActive, double[] modelActive, double[] dataTriplets, double[] modelTriplets) {
  private static final int MOST_TRIPLETS = 2000;
  private static final int MOST_ROWS = 300_000;
  private static final int CHAINS = 4;

  /** It uses the rows that have no missing cell. Null if they are too few. */
  public static @Nullable Population of(Network network, int[][] data, long seed, int threads) {
    int[][] complete =
        Patterns.evenly(
            Arrays.stream(data)
                .filter(row -> ClampedRow.latentCount(row, 0) == 0)
                .toArray(int[][]::new),
            MOST_ROWS);
    if (complete.length < 20) {
      return null;
    }
    int units = network.visible();
    int each = Math.max(20_000, complete.length) / CHAINS;
    List<List<int[]>> byChain = Stream.<List<int[]>>generate(ArrayList::new).limit(CHAINS).toList();
    Sojourn.sample(
        network.target(),
        new Options()
            .threads(threads)
            .seed(seed)
            .chains(CHAINS)
            .steps(each)
            .drawCount(each)
            .draws(
                (chain, values, energy) -> byChain.get(chain).add(Arrays.copyOf(values, units))));
    int[][] draws = byChain.stream().flatMap(List::stream).toArray(int[][]::new);
    Randomness random = new Randomness(seed, 0);
    List<List<Integer>> triplets =
        Stream.generate(
                () -> Arrays.stream(random.permutation(units)).limit(3).sorted().boxed().toList())
            .limit(units < 3 ? 0 : MOST_TRIPLETS)
            .distinct()
            .toList();
    return new Population(
        active(complete, units),
        active(draws, units),
        triplets(complete, triplets),
        triplets(draws, triplets));
  }

  private static double[] active(int[][] rows, int units) {
    double[] shares = new double[units + 1];
    for (int[] row : rows) {
      shares[(int) Arrays.stream(row).filter(count -> count > 0).count()] += 1.0 / rows.length;
    }
    return shares;
  }

  private static double[] triplets(int[][] rows, List<List<Integer>> triplets) {
    float[][] centred = new float[rows[0].length][rows.length];
    for (int unit = 0; unit < centred.length; unit++) {
      int column = unit;
      double mean = Arrays.stream(rows).mapToInt(row -> row[column]).average().orElseThrow();
      for (int r = 0; r < rows.length; r++) {
        centred[unit][r] = (float) (rows[r][unit] - mean);
      }
    }
    return triplets.stream()
        .mapToDouble(
            triplet -> {
              float[] a = centred[triplet.get(0)];
              float[] b = centred[triplet.get(1)];
              float[] c = centred[triplet.get(2)];
              double sum = 0;
              for (int r = 0; r < a.length; r++) {
                sum += a[r] * b[r] * c[r];
              }
              return sum / a.length;
            })
        .toArray();
  }
}
