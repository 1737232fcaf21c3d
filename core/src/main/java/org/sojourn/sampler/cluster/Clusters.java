package org.sojourn.sampler.cluster;

import java.util.Arrays;
import org.sojourn.kernel.random.Randomness;

/**
 * Swendsen and Wang's move (1987). Each satisfied bond opens with probability 1 − e^−|K|, and each
 * cluster of open bonds then takes a new state by a heat bath on its members' own terms. That is
 * Gibbs sampling of the joint distribution of states and bonds (Edwards and Sokal, 1988), so it
 * keeps π for any signs.
 *
 * <p>Where bonds may be negative, a move works on two states alone and exchanges them (Wang,
 * Swendsen and Kotecký, 1989). It does not allocate; one thread owns it.
 */
public final class Clusters {
  private static final long LOW_HALF = 0xffffffffL;

  /** From an ordered start, the clusters' size settles within this many sweeps. */
  private static final int TRIAL_SWEEPS = 12;

  private final ClusterModel model;
  private final Randomness random;
  private final int[] values;
  private final boolean exchanges;

  /**
   * For each bond: twice its chance of opening in units of 2^−32, plus 1 if it is satisfied by
   * unequal ends.
   */
  private final long[] rules;

  private final int[] open;
  private final int[] parents;
  private final int[] outcomes;
  private final double[] sums;
  private final double[] logs;
  private double power = Double.NaN;

  /** Changes the values in place. */
  public Clusters(ClusterModel model, int[] values, Randomness random) {
    this.model = model;
    this.values = values;
    this.random = random;
    exchanges =
        model.states == 2 || Arrays.stream(model.strengths).anyMatch(strength -> strength < 0);
    rules = new long[model.strengths.length];
    open = new int[rules.length + 1];
    parents = new int[model.size];
    outcomes = new int[model.size];
    sums = new double[exchanges ? model.own.length / model.states : model.own.length];
    logs = new double[model.states];
    setPower(1);
  }

  /** Makes it sample f to this power. */
  public void setPower(double newPower) {
    double last = Double.NaN;
    long rule = 0;
    for (int k = 0; newPower != power && k < rules.length; k++) {
      if (Math.abs(model.strengths[k]) != last) {
        last = Math.abs(model.strengths[k]);
        rule = ruleOf(newPower * last);
      }
      rules[k] = rule + (model.strengths[k] < 0 ? 1 : 0);
    }
    power = newPower;
  }

  static long ruleOf(double strength) {
    return 2 * Math.round(-Math.expm1(-Math.abs(strength)) * 0x1p32) + (strength < 0 ? 1 : 0);
  }

  /**
   * The mean size of the cluster around a variable, from a short trial; or 0 if the model is
   * frustrated.
   */
  static double trialSize(ClusterModel model, Randomness random) {
    int[] ordered = model.orderedValues();
    if (ordered == null) {
      return 0;
    }
    Clusters trial = new Clusters(model, ordered, random);
    double size = 0;
    for (int sweep = 0; sweep < TRIAL_SWEEPS; sweep++) {
      trial.sweep();
      size += (trial.meanSize() - size) / 3;
    }
    return size;
  }

  public void sweep() {
    int first = model.states == 2 ? 0 : random.below(model.states);
    int second =
        model.states == 2 ? 1 : (first + 1 + random.below(model.states - 1)) % model.states;
    join(model.states == 2 ? openBinaryBonds() : openBonds(first, second));
    if (exchanges) {
      exchange(first, second);
    } else {
      recolour();
    }
  }

  /**
   * Lists the open bonds. Each is written to the list's end, which moves on only if it opened, so
   * nothing branches.
   */
  private int openBinaryBonds() {
    int[] ends = model.ends;
    int count = 0;
    long bits = 0;
    for (int k = 0; k < rules.length; k++) {
      bits = (k & 1) == 0 ? random.bits() : bits >>> 32;
      long rule = rules[k];
      open[count] = k;
      count +=
          (int) (((bits & LOW_HALF) - (rule >>> 1)) >>> 63)
              & ~(values[ends[2 * k]] ^ values[ends[2 * k + 1]] ^ (int) rule);
    }
    return count;
  }

  private int openBonds(int first, int second) {
    int count = 0;
    for (int k = 0; k < rules.length; k++) {
      int one = values[model.ends[2 * k]];
      int other = values[model.ends[2 * k + 1]];
      boolean inPlay =
          !exchanges || ((one == first || one == second) && (other == first || other == second));
      if (inPlay
          && (one != other) == ((rules[k] & 1) == 1)
          && random.bits() >>> 32 < rules[k] >>> 1) {
        open[count++] = k;
      }
    }
    return count;
  }

  /**
   * Union-find with path halving. A parent never comes after its child, so one pass upward then
   * leads each variable to its root.
   */
  private void join(int opened) {
    for (int v = 0; v < parents.length; v++) {
      parents[v] = v;
    }
    for (int k = 0; k < opened; k++) {
      int one = rootOf(model.ends[2 * open[k]]);
      int other = rootOf(model.ends[2 * open[k] + 1]);
      int gap = one - other;
      int lower = other + (gap & gap >> 31);
      parents[one + other - lower] = lower;
    }
    for (int v = 0; v < parents.length; v++) {
      parents[v] = parents[parents[v]];
    }
  }

  private int rootOf(int variable) {
    // The first two steps are taken whatever they find, since a branch on them could not be
    // predicted.
    int at = parents[parents[variable]];
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    parents[variable] = at;
    return at;
  }

  private void exchange(int first, int second) {
    if (model.isSymmetricIsing()) {
      long bits = 0;
      for (int v = 0; v < values.length; v++) {
        bits = (v & 63) == 0 ? random.bits() : bits >>> 1;
        outcomes[v] = (int) bits & 1;
        values[v] ^= outcomes[parents[v]];
      }
      return;
    }
    Arrays.fill(sums, 0);
    for (int v = 0; v < sums.length; v++) {
      if (values[v] == first || values[v] == second) {
        sums[parents[v]] +=
            model.own[v * model.states + first + second - values[v]]
                - model.own[v * model.states + values[v]];
      }
    }
    for (int v = 0; v < values.length; v++) {
      if (parents[v] == v) {
        double gain = sums.length == 0 ? 0 : tempered(sums[v]);
        outcomes[v] = random.uniform() * (1 + Math.exp(-gain)) < 1 ? 1 : 0;
      }
      if (outcomes[parents[v]] == 1 && (values[v] == first || values[v] == second)) {
        values[v] = first + second - values[v];
      }
    }
  }

  private void recolour() {
    int states = model.states;
    Arrays.fill(sums, 0);
    for (int place = 0; place < sums.length; place++) {
      sums[parents[place / states] * states + place % states] += model.own[place];
    }
    for (int v = 0; v < values.length; v++) {
      for (int state = 0; parents[v] == v && sums.length > 0 && state < states; state++) {
        logs[state] = tempered(sums[v * states + state]);
      }
      values[v] =
          parents[v] != v
              ? values[parents[v]]
              : sums.length == 0 ? random.below(states) : random.byLogWeight(logs, states);
    }
  }

  /** A state that is ruled out stays so at every power. */
  private double tempered(double log) {
    return log == Double.NEGATIVE_INFINITY ? log : power * log;
  }

  /** −log f. */
  public double energy() {
    int[] ends = model.ends;
    double even = model.constant;
    double odd = 0;
    for (int k = 0; k < rules.length; k++) {
      // All ones where the ends are equal. Two sums take turns, so that neither waits for the
      // other.
      long equal = ((values[ends[2 * k]] ^ values[ends[2 * k + 1]]) - 1L) >> 63;
      double sum =
          even + Double.longBitsToDouble(Double.doubleToRawLongBits(model.strengths[k]) & equal);
      even = odd;
      odd = sum;
    }
    for (int v = 0; v < model.own.length / model.states; v++) {
      even += model.own[v * model.states + values[v]];
    }
    return -(even + odd);
  }

  /** The size of the cluster that a variable lay in during the last sweep, on average. */
  private double meanSize() {
    Arrays.fill(outcomes, 0);
    Arrays.stream(parents).forEach(root -> outcomes[root]++);
    return Arrays.stream(outcomes).mapToDouble(size -> (double) size * size).sum() / parents.length;
  }

  /** Writes the counts that stand for its values. */
  public void write(int[] counts) {
    if (model.layout == null) {
      System.arraycopy(values, 0, counts, 0, counts.length);
    } else {
      model.layout.write(values, counts);
    }
  }

  /** Takes its values from these counts. */
  public void read(int[] counts) {
    if (model.layout == null) {
      System.arraycopy(counts, 0, values, 0, counts.length);
    } else {
      model.layout.read(counts, values);
    }
  }
}
