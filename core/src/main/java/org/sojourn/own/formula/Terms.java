package org.sojourn.own.formula;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenCustomHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Groups;

/**
 * A formula's output as a constant, plus a slope for each count, plus weighted nodes. Sums and
 * fixed factors are multiplied out at the top alone, where no comparison can follow their rounding.
 */
public final class Terms {
  /**
   * A node with such a weight is a penalty. Multiplied out, it would round the other terms away.
   */
  public static final double HUGE = 1e8;

  private static final int RISES = 1;
  private static final int FALLS = 2;

  public final Structure structure;
  public final double constant;
  public final double[] slopes;

  /** By term. A node may stand twice. */
  public final int[] nodes;

  public final double[] weights;

  public Terms(Structure structure, int output) {
    this.structure = structure;
    Formula formula = structure.formula;
    double[] sums = new double[formula.size];
    byte[] signs = new byte[formula.size];
    sums[output] = 1;
    signs[output] = RISES;
    slopes = new double[structure.box.size()];
    IntArrayList kept = new IntArrayList();
    DoubleArrayList keptWeights = new DoubleArrayList();
    double level = 0;
    for (int node = output; node >= 0; node--) {
      if (signs[node] == 0) {
        continue;
      }
      // An infinite node gives NaN if it is taken from itself, or multiplied by zero.
      boolean mayCancel = signs[node] == (RISES | FALLS) && !structure.ranges.isFinite(node);
      if (structure.fixed[node] || node < formula.variables) {
        level += mayCancel ? Double.NaN : sums[node] * structure.atZero[node];
        if (!structure.fixed[node]) {
          slopes[structure.box.componentOf[node]] = sums[node];
        }
      } else if (structure.isLinearStep(node) && Math.abs(sums[node]) < HUGE) {
        passOn(node, sums, signs);
      } else {
        if (sums[node] != 0) {
          kept.add(node);
          keptWeights.add(sums[node]);
        }
        if (mayCancel) {
          kept.add(node);
          keptWeights.add(0);
        }
      }
    }
    constant = level;
    nodes = kept.toIntArray();
    weights = keptWeights.toDoubleArray();
  }

  private void passOn(int node, double[] sums, byte[] signs) {
    Formula formula = structure.formula;
    int own = signs[node];
    int opposite = own == (RISES | FALLS) ? own : own ^ (RISES | FALLS);
    for (int k = 0; k < formula.starts[node + 1] - formula.starts[node]; k++) {
      double slope = structure.slope(node, k);
      if (!Double.isNaN(slope)) {
        int input = formula.input(node, k);
        sums[input] += sums[node] * slope;
        signs[input] |= (byte) (slope > 0 ? own : slope < 0 ? opposite : RISES | FALLS);
      }
    }
  }

  /** Terms that have the same key. */
  public record Keyed(int[] key, int[] terms) {}

  /** Puts the terms that have a key together. */
  public List<Keyed> byKey(IntFunction<int @Nullable []> keyOfTerm) {
    Object2IntOpenCustomHashMap<int[]> numbers =
        new Object2IntOpenCustomHashMap<>(IntArrays.HASH_STRATEGY);
    List<int[]> keys = new ArrayList<>();
    IntArrayList keyed = new IntArrayList();
    IntArrayList keyNumbers = new IntArrayList();
    for (int term = 0; term < nodes.length; term++) {
      int[] key = keyOfTerm.apply(term);
      if (key != null) {
        int number = numbers.getOrDefault(key, keys.size());
        if (number == keys.size()) {
          numbers.put(key, number);
          keys.add(key);
        }
        keyed.add(term);
        keyNumbers.add(number);
      }
    }
    Groups groups = Groups.of(keys.size(), keyNumbers);
    List<Keyed> found = new ArrayList<>();
    for (int number = 0; number < keys.size(); number++) {
      int[] terms = Arrays.copyOfRange(groups.items(), groups.start(number), groups.end(number));
      Arrays.setAll(terms, k -> keyed.getInt(terms[k]));
      found.add(new Keyed(keys.get(number), terms));
    }
    return found;
  }
}
