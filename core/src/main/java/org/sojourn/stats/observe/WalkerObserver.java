package org.sojourn.stats.observe;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sojourn.archive.Archive;
import org.sojourn.density.Layout;
import org.sojourn.sampler.walkers.Walkers;

/**
 * Measures observables on walkers that sweep together. It reads a word for each component, with a
 * bit for each walker, and adds the component's weight to one table entry for each byte. The
 * overlap is of neighbouring walkers. Nothing allocates; one thread owns it.
 */
public final class WalkerObserver {
  /**
   * It leaves out sweeps at even intervals, so that it takes at most about this share of their
   * time.
   */
  private static final double SHARE_OF_SWEEPS = 0.07;

  private static final int ENTRIES = 256;

  public final Moments moments;
  private final Walkers walkers;
  private final List<Observables.Form> forms;
  private final double[] overlapWeights;
  private final long[] words;
  private final double[] table;
  private final double[] values;
  private final double[] times;
  private final int thinning;
  private long sweeps;

  public WalkerObserver(Observables wanted, Layout layout, Walkers walkers, long expectedSteps) {
    this.walkers = walkers;
    forms = wanted.forms(layout);
    moments = new Moments(forms.size(), expectedSteps);
    words = new long[walkers.model().size()];
    overlapWeights =
        DoubleStream.generate(() -> -2.0 / layout.size())
            .limit(wanted.overlap() ? words.length : 0)
            .toArray();
    table = new double[walkers.count() / Byte.SIZE * ENTRIES];
    values = new double[walkers.count()];
    times = DoubleStream.generate(() -> 1).limit(values.length).toArray();
    double reading =
        walkers.model().depth() * words.length * (walkers.model().wordCost() + 0.1 * values.length);
    // On a handful of variables the table's true cost would leave out nearly every sweep, and with
    // them the rare states that the run met.
    double pass = reading + Math.min(table.length, 4 * reading);
    thinning =
        1
            + (int)
                ((forms.size() + (wanted.overlap() ? 1 : 0))
                    * pass
                    / (SHARE_OF_SWEEPS * walkers.model().sweepCost()));
  }

  /** Takes in the walkers' states after a sweep. */
  public void add() {
    for (int walker = 0; walker < values.length; walker++) {
      values[walker] = walkers.energy(walker);
    }
    moments.addEnergies(values, times, values.length);
    moments.energy.endStep();
    if (sweeps++ % thinning != 0) {
      return;
    }
    for (int form = 0; form < forms.size(); form++) {
      Arrays.fill(values, forms.get(form).constant());
      for (int level = 0; level < walkers.model().depth(); level++) {
        walkers.words(level, words);
        addWeights(forms.get(form).weights());
      }
      Moments.addPowers(moments.sums, form * Moments.POWERS, values, times, values.length);
    }
    moments.sums.addTime(values.length);
    moments.sums.endStep();
    if (overlapWeights.length > 0) {
      addOverlaps();
    }
  }

  private void addOverlaps() {
    walkers.words(0, words);
    for (int c = 0; c < words.length; c++) {
      words[c] ^= words[c] >>> 1;
    }
    Arrays.fill(values, 1);
    addWeights(overlapWeights);
    for (int pair = 0; pair < values.length / 2; pair++) {
      values[pair] = values[2 * pair];
    }
    moments.overlap.addTime(
        Moments.addPowers(moments.overlap, 0, values, times, values.length / 2));
    moments.overlap.endStep();
  }

  /** Adds to each walker's value the weights of the words in which its bit is set. */
  private void addWeights(double[] weights) {
    Arrays.fill(table, 0);
    for (int c = 0; c < words.length; c++) {
      long word = words[c];
      double weight = weights[c];
      for (int first = 0; first < table.length; first += 2 * ENTRIES, word >>>= 16) {
        table[first + ((int) word & 0xff)] += weight;
        table[first + ENTRIES + ((int) word >>> 8 & 0xff)] += weight;
      }
    }
    for (int first = 0; first < table.length; first += ENTRIES) {
      // The upper half of a table has the top bit set. Folding it onto the lower half leaves a
      // table of the other bits.
      for (int bit = Byte.SIZE - 1; bit >= 0; bit--) {
        double sum = 0;
        for (int entry = first; entry < first + (1 << bit); entry++) {
          sum += table[entry + (1 << bit)];
          table[entry] += table[entry + (1 << bit)];
        }
        values[first / ENTRIES * Byte.SIZE + bit] += sum;
      }
    }
  }

  public void transfer(Archive archive) {
    moments.transfer(archive);
    sweeps = archive.value(sweeps);
  }
}
