package org.sojourn.stats.observe;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.density.Layout;
import org.sojourn.sampler.Trajectory;

/**
 * Measures observables along one path, change by change. For the overlap it keeps snapshots, which
 * are paired with another chain's after each round. Nothing allocates; one thread owns it.
 */
public final class PathObserver {
  private static final int MOST_SNAPSHOTS = 4096;
  private static final int MOST_WORDS = 1 << 20;

  public final Moments moments;
  private final double[][] weights;
  private final double[] sums;
  private final double[] values = new double[Trajectory.CAPACITY];
  private final double[] times = new double[Trajectory.CAPACITY];
  private final int variables;
  private final long[] bits;
  private final long[][] snapshots;
  private final double[] holds;

  /** It is odd, because a jump changes the parity of the counts. */
  private final long spacing;

  private long untilSnapshot;
  private int taken;

  public PathObserver(
      Observables wanted, Layout layout, int[] counts, long expectedSteps, long roundSteps) {
    List<Observables.Form> forms = wanted.forms(layout);
    moments = new Moments(forms.size(), expectedSteps);
    weights = forms.stream().map(Observables.Form::weights).toArray(double[][]::new);
    sums = forms.stream().mapToDouble(form -> form.at(counts)).toArray();
    variables = layout.size();
    bits = new long[wanted.overlap() ? (counts.length + 63) / 64 : 0];
    for (int c = 0; wanted.overlap() && c < counts.length; c++) {
      bits[c / 64] |= (long) counts[c] << c;
    }
    long steps = Math.min(expectedSteps, roundSteps);
    int most = Math.max(2, Math.min(MOST_SNAPSHOTS, MOST_WORDS / (1 + bits.length)));
    spacing = ((steps + most - 1) / most) | 1;
    snapshots = new long[wanted.overlap() ? (int) Math.min(most, roundSteps) : 0][bits.length];
    holds = new double[snapshots.length];
  }

  /** The most steps that the path may take before {@link #endSteps}. */
  public long stepsLeftInBlock() {
    return moments.energy.stepsLeftInBlock();
  }

  public void endSteps(long steps) {
    moments.energy.endSteps(steps);
    moments.sums.endSteps(steps);
  }

  public void read(Trajectory path) {
    moments.addEnergies(path.energies, path.holds, path.size());
    double time = 0;
    for (int form = 0; form < sums.length; form++) {
      double[] own = weights[form];
      double sum = sums[form];
      int held = 0;
      for (int k = 0; k < path.size(); k++) {
        if (path.holds[k] > 0) {
          values[held] = sum;
          times[held++] = path.holds[k];
        }
        sum += path.deltas[k] * own[path.components[k]];
      }
      sums[form] = sum;
      time = Moments.addPowers(moments.sums, form * Moments.POWERS, values, times, held);
    }
    moments.sums.addTime(time);
    for (int k = 0; bits.length > 0 && k < path.size(); k++) {
      if (path.holds[k] > 0 && --untilSnapshot < 0 && taken < snapshots.length) {
        System.arraycopy(bits, 0, snapshots[taken], 0, bits.length);
        holds[taken++] = path.holds[k];
        untilSnapshot = spacing - 1;
      }
      bits[path.components[k] >>> 6] ^= (long) (path.deltas[k] & 1) << path.components[k];
    }
  }

  /**
   * Ends a round. Any two snapshots of different chains are independent, and a pair weighs the
   * product of their times. Each is also paired with the other's next, whose parity differs.
   */
  public void pairWith(@Nullable PathObserver other) {
    int pairs = other == null ? 0 : Math.min(taken, other.taken);
    for (int k = 0; other != null && k < pairs; k++) {
      for (int shift = 0; shift < 2; shift++) {
        int theirs = (k + shift) % pairs;
        int unequal = 0;
        for (int word = 0; word < bits.length; word++) {
          unequal += Long.bitCount(snapshots[k][word] ^ other.snapshots[theirs][word]);
        }
        values[shift] = 1 - 2.0 * unequal / variables;
        times[shift] = holds[k] * other.holds[theirs];
      }
      moments.overlap.addTime(Moments.addPowers(moments.overlap, 0, values, times, 2));
      moments.overlap.endStep();
    }
    taken = 0;
    untilSnapshot = 0;
  }

  public void transfer(Archive archive) {
    moments.transfer(archive);
    archive.values(sums);
  }
}
