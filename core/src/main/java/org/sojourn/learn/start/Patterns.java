package org.sojourn.learn.start;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.learn.Network;

/**
 * Distinct binary rows, each as the list of its active units, with how often it was seen.
 *
 * <p>A row's statistics are its units, and then its pairs: (1, 0), (2, 0), (2, 1) and so on.
 * Parameters and moments take the same order.
 */
public final class Patterns {
  public final int units;
  private final it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenCustomHashMap<int[]> counts =
      new it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenCustomHashMap<>(
          IntArrays.HASH_STRATEGY);
  private final int[] active;
  private double total;

  public Patterns(int units) {
    this.units = units;
    active = new int[units + 1];
  }

  public static Patterns of(int[][] rows, int units) {
    Patterns patterns = new Patterns(units);
    Arrays.stream(rows).forEach(patterns::add);
    return patterns;
  }

  public static int statistics(int units) {
    return units * (units + 1) / 2;
  }

  /** The place of a pair's statistic, where j is below i. */
  public static int place(int units, int i, int j) {
    return units + i * (i - 1) / 2 + j;
  }

  public void add(int[] row) {
    int count = 0;
    for (int i = 0; i < units; i++) {
      active[count] = i;
      count += row[i];
    }
    counts.addTo(Arrays.copyOf(active, count), 1);
    total++;
  }

  public void addAll(Patterns other) {
    other
        .counts
        .object2IntEntrySet()
        .fastForEach(entry -> counts.addTo(entry.getKey(), entry.getIntValue()));
    total += other.total;
  }

  public double total() {
    return total;
  }

  /** Takes a row's active units in rising order, and how often it was seen. */
  public interface Reader {
    void read(int[] active, int times);
  }

  public void forEach(Reader reader) {
    counts
        .object2IntEntrySet()
        .fastForEach(entry -> reader.read(entry.getKey(), entry.getIntValue()));
  }

  /** Writes the places of the statistics that are 1 in a row. Returns how many there are. */
  public int places(int[] row, int[] into) {
    int count = 0;
    for (int a = 0; a < row.length; a++) {
      into[count++] = row[a];
      int first = place(units, row[a], 0);
      for (int b = 0; b < a; b++) {
        into[count++] = first + row[b];
      }
    }
    return count;
  }

  /** Each statistic's mean. */
  public double[] moments() {
    double[] moments = new double[statistics(units)];
    int[] places = new int[moments.length];
    forEach(
        (row, times) -> {
          for (int k = places(row, places) - 1; k >= 0; k--) {
            moments[places[k]] += times / total;
          }
        });
    return moments;
  }

  /**
   * The mean number of statistics that are 1 in a distinct row, which is what a pass over it costs.
   */
  public double meanLength() {
    return counts.keySet().stream().mapToDouble(row -> statistics(row.length)).average().orElse(0);
  }

  /** A network like this one, with these parameters. */
  public static Network network(Network like, double[] parameters) {
    int units = like.biases().length;
    double[][] weights = new double[units][units];
    for (int i = 0; i < units; i++) {
      for (int j = 0; j < i; j++) {
        weights[i][j] = parameters[place(units, i, j)];
        weights[j][i] = weights[i][j];
      }
    }
    return new Network(
        like.family(),
        like.labels(),
        weights,
        Arrays.copyOf(parameters, units),
        like.hidden(),
        like.a0(),
        like.a1());
  }

  public static double[] parameters(Network network) {
    int units = network.biases().length;
    double[] parameters = Arrays.copyOf(network.biases(), statistics(units));
    for (int i = 0; i < units; i++) {
      System.arraycopy(network.weights()[i], 0, parameters, place(units, i, 0), i);
    }
    return parameters;
  }

  /** Moments as a {@link Fit} holds them. */
  public static double[][] triangle(int units, double[] moments) {
    return IntStream.rangeClosed(0, units)
        .mapToObj(
            i ->
                IntStream.rangeClosed(0, i)
                    .mapToDouble(
                        j ->
                            j == units
                                ? 1
                                : i == units || i == j ? moments[j] : moments[place(units, i, j)])
                    .toArray())
        .toArray(double[][]::new);
  }
}
