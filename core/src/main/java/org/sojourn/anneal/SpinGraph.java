package org.sojourn.anneal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.density.Spins;
import org.sojourn.density.quadratic.SparseDensity;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.random.Randomness;

/**
 * A model's {@link Spins}, listed without zeros and scaled so that a typical spin feels a field of
 * 1. States are counts of 0 and 1. It is immutable and shared.
 */
public final class SpinGraph {

  final int size;
  final int[] starts;
  final int[] neighbours;
  final double[] couplings;
  final double[] fields;

  /** What log f was multiplied by. */
  final double scale;

  /** The summed size of each spin's terms. */
  private final double[] strengths;

  SpinGraph(Spins spins) {
    Pairwise pairs = spins.pairs();
    size = pairs.dimension();
    starts = new int[size + 1];
    IntArrayList others = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    double squares = 0;
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < pairs.degree(i); k++) {
        double weight = spins.coupling(i, k);
        if (weight != 0) {
          others.add(pairs.neighbour(i, k));
          weights.add(weight);
          squares += weight * weight;
        }
      }
      starts[i + 1] = others.size();
    }
    squares = squares > 0 ? squares : Dense.dot(spins.fields(), spins.fields());
    scale = squares > 0 ? Math.sqrt(size / squares) : 1;
    neighbours = others.toIntArray();
    couplings = weights.doubleStream().map(weight -> scale * weight).toArray();
    fields = Arrays.stream(spins.fields()).map(field -> scale * field).toArray();
    strengths = new double[size];
    Arrays.setAll(strengths, i -> scale * (spins.strengths()[i] + Math.abs(spins.fields()[i])));
  }

  /** The scaled model, for a sampler. */
  Density density() {
    double[] biases =
        IntStream.range(0, size)
            .mapToDouble(
                i -> 2 * (fields[i] - Arrays.stream(couplings, starts[i], starts[i + 1]).sum()))
            .toArray();
    return new SparseDensity(
        starts,
        neighbours,
        Arrays.stream(couplings).map(weight -> 4 * weight).toArray(),
        biases,
        0);
  }

  double field(int[] state, int site) {
    double sum = fields[site];
    for (int k = starts[site]; k < starts[site + 1]; k++) {
      sum += couplings[k] * (2 * state[neighbours[k]] - 1);
    }
    return sum;
  }

  /** −log f, scaled and without its constant. */
  double energy(int[] state) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum -= (2 * state[i] - 1) * (field(state, i) + fields[i]);
    }
    return sum / 2;
  }

  /** Flips single spins for as long as that lowers the energy. */
  void descend(int[] state, Deadline deadline) {
    for (boolean fell = true; fell; fell &= !deadline.hasPassed()) {
      fell = false;
      for (int i = 0; i < size; i++) {
        if ((2 * state[i] - 1) * field(state, i) < -Spins.ROUNDING * strengths[i]) {
          state[i] ^= 1;
          fell = true;
        }
      }
    }
  }

  /**
   * Improves a state from another. The sites where they differ fall into connected pieces, and each
   * piece can be taken on its own, so it takes those that lower the energy, and half of the ties.
   * It does the same with the other's mirror image.
   */
  void merge(int[] state, int[] other, Randomness random) {
    int[] piece = new int[size];
    for (int mirror = 0; mirror < 2; mirror++) {
      // 1 where a site differs and has not been reached, 2 once it has.
      byte[] marks = new byte[size];
      for (int i = 0; i < size; i++) {
        marks[i] = (byte) (state[i] ^ other[i] ^ mirror);
      }
      for (int first = 0; first < size; first++) {
        if (marks[first] == 1) {
          piece[0] = first;
          marks[first] = 2;
          takeIfLower(state, marks, piece, random);
        }
      }
    }
  }

  private void takeIfLower(int[] state, byte[] marks, int[] piece, Randomness random) {
    int count = 1;
    double loss = 0;
    double terms = 0;
    for (int next = 0; next < count; next++) {
      int site = piece[next];
      double outside = fields[site];
      for (int k = starts[site]; k < starts[site + 1]; k++) {
        int neighbour = neighbours[k];
        if (marks[neighbour] == 0) {
          outside += couplings[k] * (2 * state[neighbour] - 1);
        } else if (marks[neighbour] == 1) {
          marks[neighbour] = 2;
          piece[count++] = neighbour;
        }
      }
      loss += (2 * state[site] - 1) * outside;
      terms += strengths[site];
    }
    if (Math.abs(loss) <= Spins.ROUNDING * terms ? random.below(2) == 0 : loss < 0) {
      for (int k = 0; k < count; k++) {
        state[piece[k]] ^= 1;
      }
    }
  }
}
