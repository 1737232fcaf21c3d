package org.sojourn.sampler.packed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sojourn.archive.Archive;
import org.sojourn.sampler.walkers.Tally;

/**
 * For each site and walker, the sweeps in which its spin was up, as a word for each binary digit. A
 * word waits at its digit until a second one comes, and one full adder then takes both, so a sweep
 * costs about two passes. The compiler makes vector code of them. One thread owns it.
 */
final class PackedTally implements Tally {
  /**
   * Only the lowest digits have a word waiting, which saves memory. A carry past them ripples
   * through the rest.
   */
  private static final int WAITING = 4;

  private final PackedModel model;
  private final long[] state;
  private final long[][] waiting;
  private final long[] carry;

  /** It gains a digit each time that the sweeps double. */
  private final List<long[]> digits = new ArrayList<>();

  /** Each site's sum over the walkers, as of so many sweeps. */
  private final long[] totals;

  private long totalled;
  private long sweeps;

  PackedTally(PackedWalkers walkers) {
    model = walkers.model;
    state = walkers.words.state;
    waiting = new long[WAITING][model.opposites];
    carry = new long[model.opposites];
    totals = new long[carry.length];
  }

  @Override
  public void add() {
    grow(++sweeps);
    long[] incoming = state;
    for (int digit = 0; digit < WAITING; digit++) {
      if ((sweeps >> digit & 1) == 1) {
        System.arraycopy(incoming, 0, waiting[digit], 0, carry.length);
        return;
      }
      addTwo(digits.get(digit), waiting[digit], incoming);
      incoming = carry;
    }
    for (int digit = WAITING; digit < digits.size(); digit++) {
      addCarry(digits.get(digit));
    }
  }

  private void grow(long count) {
    while (count >> digits.size() > 0) {
      digits.add(new long[carry.length]);
    }
  }

  private void addTwo(long[] sums, long[] one, long[] other) {
    long[] out = carry;
    for (int i = 0; i < out.length; i++) {
      long either = one[i] ^ other[i];
      long sum = sums[i];
      out[i] = (one[i] & other[i]) | (either & sum);
      sums[i] = sum ^ either;
    }
  }

  private void addCarry(long[] sums) {
    long[] out = carry;
    for (int i = 0; i < out.length; i++) {
      long sum = sums[i];
      sums[i] = sum ^ out[i];
      out[i] &= sum;
    }
  }

  @Override
  public double of(int component, int walker) {
    int at = model.placeOf[component];
    long sum = 0;
    for (int digit = 0; digit < digits.size(); digit++) {
      sum += (digits.get(digit)[at] >>> walker & 1) << digit;
    }
    for (int digit = 0; digit < WAITING; digit++) {
      sum += (waiting[digit][at] >>> walker & sweeps >> digit & 1) << digit;
    }
    return (double) sum;
  }

  @Override
  public double of(int component) {
    if (totalled != sweeps) {
      Arrays.fill(totals, 0);
      for (int digit = 0; digit < digits.size(); digit++) {
        addBitCounts(digits.get(digit), digit);
        if (digit < WAITING && (sweeps >> digit & 1) == 1) {
          addBitCounts(waiting[digit], digit);
        }
      }
      totalled = sweeps;
    }
    return (double) totals[model.placeOf[component]];
  }

  private void addBitCounts(long[] words, int digit) {
    for (int i = 0; i < totals.length; i++) {
      totals[i] += (long) Long.bitCount(words[i]) << digit;
    }
  }

  @Override
  public double squares(int component) {
    return of(component);
  }

  @Override
  public void transfer(Archive archive) {
    sweeps = archive.value(sweeps);
    grow(sweeps);
    digits.forEach(archive::values);
    Arrays.stream(waiting).forEach(archive::values);
    totalled = -1;
  }
}
