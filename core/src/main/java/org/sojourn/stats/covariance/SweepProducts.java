package org.sojourn.stats.covariance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.archive.Archive;
import org.sojourn.sampler.Trajectory;

/**
 * Products over sweeps, in blocks of 256.
 *
 * <p>Each binary digit of each count has a row of bits, one for each sweep of the block, so a sum
 * of products over the block is a few population counts. A change only marks where its digits flip.
 * The sums are whole numbers, so settling a block early changes nothing.
 */
final class SweepProducts implements Products {
  private static final int WORDS = 4;
  private static final int BLOCK = WORDS * Long.SIZE;

  private final int size;
  private final int[] origins;
  private final int[] counts;

  /** By digit, then component, then word. A bit marks a sweep in which the digit flipped. */
  private long[] flips;

  // The rows that hold any bit, with the component and the place value of each.
  private long[] rows = new long[0];
  private int[] owners = new int[0];
  private long[] placeValues = new long[0];

  private final long[] blockSums;
  private final long[] blockProducts;
  private final double[] integrals;
  private final double[][] products;
  private int sweep;
  private double settledTime;

  SweepProducts(int[] start) {
    size = start.length;
    origins = start.clone();
    counts = start.clone();
    flips = new long[0];
    blockSums = new long[size];
    blockProducts = new long[size];
    integrals = new double[size];
    products = IntStream.rangeClosed(1, size).mapToObj(double[]::new).toArray(double[][]::new);
    openBlock();
  }

  @Override
  public void read(Trajectory path) {
    for (int k = 0; k < path.size(); k++) {
      int component = path.components[k];
      int before = counts[component];
      counts[component] = before + path.deltas[k];
      flip(component, before ^ counts[component]);
      sweep += path.deltas[k] == 0 ? 1 : 0;
      if (sweep == BLOCK) {
        settle();
      }
    }
  }

  private void flip(int component, int digits) {
    int stride = size * WORDS;
    if ((Integer.SIZE - Integer.numberOfLeadingZeros(digits)) * stride > flips.length) {
      widen(Integer.SIZE - Integer.numberOfLeadingZeros(digits));
    }
    long rest = digits;
    for (int at = component * WORDS + (sweep >>> 6); at < flips.length; at += stride) {
      flips[at] ^= (rest & 1) << sweep;
      rest >>>= 1;
    }
  }

  private void widen(int digits) {
    flips = Arrays.copyOf(flips, digits * size * WORDS);
    rows = new long[flips.length];
    owners = new int[digits * size];
    placeValues = new long[digits * size];
  }

  private void openBlock() {
    sweep = 0;
    Arrays.fill(flips, 0);
    for (int i = 0; i < size; i++) {
      flip(i, counts[i]);
    }
  }

  private void settle() {
    if (sweep == 0) {
      return;
    }
    int used = 0;
    for (int i = 0; i < size; i++) {
      int first = used;
      used = appendRows(i, used);
      Arrays.fill(blockProducts, 0, i + 1, 0);
      for (int row = first; row < used; row++) {
        addProducts(row, used);
      }
      long shifted = blockSums[i] - (long) sweep * origins[i];
      integrals[i] += (double) shifted;
      for (int j = 0; j <= i; j++) {
        products[i][j] +=
            (double) (blockProducts[j] - origins[i] * blockSums[j] - origins[j] * shifted);
      }
    }
    settledTime += sweep;
    openBlock();
  }

  /** Turns a component's flips into rows of digits, and sums its count over the block. */
  private int appendRows(int component, int from) {
    int used = from;
    blockSums[component] = 0;
    long placeValue = 1;
    for (int at = component * WORDS; at < flips.length; at += size * WORDS, placeValue *= 2) {
      long carry = 0;
      int ones = 0;
      for (int word = 0; word < WORDS; word++) {
        long bits = runningParity(flips[at + word]) ^ carry;
        carry = bits >> (Long.SIZE - 1);
        int sweeps = Math.max(0, sweep - word * Long.SIZE);
        rows[used * WORDS + word] = sweeps >= Long.SIZE ? bits : bits & ((1L << sweeps) - 1);
        ones += Long.bitCount(rows[used * WORDS + word]);
      }
      if (ones > 0) {
        blockSums[component] += ones * placeValue;
        owners[used] = component;
        placeValues[used++] = placeValue;
      }
    }
    return used;
  }

  private static long runningParity(long flipped) {
    long bits = flipped;
    for (int shift = 1; shift < Long.SIZE; shift *= 2) {
      bits ^= bits << shift;
    }
    return bits;
  }

  private void addProducts(int row, int used) {
    long a = rows[row * WORDS];
    long b = rows[row * WORDS + 1];
    long c = rows[row * WORDS + 2];
    long d = rows[row * WORDS + 3];
    long placeValue = placeValues[row];
    for (int other = 0; other < used; other++) {
      int at = other * WORDS;
      int both =
          Long.bitCount(a & rows[at])
              + Long.bitCount(b & rows[at + 1])
              + Long.bitCount(c & rows[at + 2])
              + Long.bitCount(d & rows[at + 3]);
      blockProducts[owners[other]] += both * placeValue * placeValues[other];
    }
  }

  @Override
  public double elapsed() {
    return settledTime + sweep;
  }

  @Override
  public double integral(int i) {
    settle();
    return integrals[i];
  }

  @Override
  public double integral(int i, int j) {
    settle();
    return products[Math.max(i, j)][Math.min(i, j)];
  }

  @Override
  public void transfer(Archive archive) {
    settle();
    archive.values(origins);
    archive.values(counts);
    archive.values(integrals);
    archive.values(products);
    settledTime = archive.value(settledTime);
    openBlock();
  }
}
