package org.sojourn.sampler.packed;

import static org.sojourn.kernel.bits.Words.FIRST;
import static org.sojourn.kernel.bits.Words.ROUNDS;
import static org.sojourn.kernel.bits.Words.ROW;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.bits.WordKernel;
import org.sojourn.kernel.bits.Words;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.walkers.PairTally;
import org.sojourn.sampler.walkers.Tally;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.sampler.walkers.Walkers;

/**
 * Sixty-four independent walkers, a bit for each, under Metropolis's rule. A flip that breaks n
 * more bonds than it mends is taken with probability e^(−β·step·n), and one that leaves the energy
 * alone half the time.
 *
 * <p>Each walker has its own coins. A number that is uniform on (0, 1) is below a probability just
 * when, at the first digit where the two differ, the probability has the 1. So the first random 1
 * picks a digit of the probability as the answer. Eight digits are tossed for in bulk, and the few
 * walkers that remain draw one more word, which makes each probability right to about 2^−53. It
 * does not allocate; one thread owns it.
 */
final class PackedWalkers implements Walkers {
  /**
   * A hotter walker would take nearly every flip, and so swing between a state and its mirror
   * image. It takes each with half the probability instead.
   */
  private static final double HOT_STEP = 0.15;

  final PackedModel model;
  final Words words;
  private final WordKernel kernel;
  private final Randomness random;
  private final BitCounts unsatisfied;
  private final double[] betas = new double[Long.SIZE];

  /** By the rise in broken bonds, and then the round: each walker's digit of its probability. */
  private final long[] digits;

  /** By the rise, and then the walker: the rest of the probability's digits, in units of 2^−63. */
  private final long[] remainders;

  private final int[] pending = new int[Words.BLOCK + 1];

  /** The walkers whose β has changed since their digits were written. */
  private long stale = -1;

  /** No walker has a 1 among the digits of a larger rise. */
  private int largestRise;

  private boolean hasEnergies;

  PackedWalkers(PackedModel model, WordKernel kernel, Randomness random, IntFunction<int[]> start) {
    this.model = model;
    this.kernel = kernel;
    this.random = random;
    words = new Words(2 * model.opposites, random);
    unsatisfied = new BitCounts(kernel, model.owners);
    digits = new long[(model.mostBonds + 1) * ROUNDS];
    remainders = new long[(model.mostBonds + 1) * Long.SIZE];
    Arrays.fill(betas, 1);
    for (int walker = 0; walker < Long.SIZE; walker++) {
      int[] counts = start.apply(walker);
      for (int i = 0; i < counts.length; i++) {
        words.state[model.placeOf[i]] |= (long) counts[i] << walker;
      }
    }
    for (int i = 0; i < model.opposites; i++) {
      words.state[model.opposites + i] = ~words.state[i];
    }
  }

  @Override
  public WalkerModel model() {
    return model;
  }

  @Override
  public void setBeta(int walker, double beta) {
    stale |= beta == betas[walker] ? 0 : 1L << walker;
    betas[walker] = beta;
  }

  /** Walkers that share a β are written together, as in an anneal. */
  private void writeDigits() {
    while (stale != 0) {
      int walker = Long.numberOfTrailingZeros(stale);
      long group = 1L << walker;
      for (int next = walker + 1; next < Long.SIZE && betas[next] == betas[walker]; next++) {
        group |= 1L << next;
      }
      stale &= ~group;
      boolean hot = betas[walker] * model.step < HOT_STEP;
      words.hot = hot ? words.hot | group : words.hot & ~group;
      double each = StrictMath.exp(-betas[walker] * model.step);
      double probability = hot ? 0.5 : 1;
      for (int rise = 1; rise <= model.mostBonds; rise++) {
        probability *= each;
        int leading = (int) (probability * (1 << ROUNDS));
        for (int round = 0; round < ROUNDS; round++) {
          int at = rise * ROUNDS + round;
          digits[at] ^= (digits[at] ^ -(leading >> (ROUNDS - 1 - round) & 1)) & group;
        }
        Arrays.fill(
            remainders,
            rise * Long.SIZE + walker,
            rise * Long.SIZE + walker + Long.bitCount(group),
            (long) ((probability * (1 << ROUNDS) - leading) * 0x1p63));
      }
    }
    int last = digits.length - 1;
    while (last > 0 && digits[last] == 0) {
      last--;
    }
    largestRise = last / ROUNDS;
  }

  @Override
  public void sweep() {
    if (stale != 0) {
      writeDigits();
    }
    for (BondBlock block : model.blocks) {
      int end = FIRST + block.sites();
      block.countUnsatisfied(words);
      kernel.toss(words, end);
      kernel.compare(words, end, block.bonds());
      for (int rise = 2 - block.bonds() % 2;
          rise <= Math.min(block.bonds(), largestRise);
          rise += 2) {
        kernel.accept(words, end, (block.bonds() - rise) / 2, digits, rise * ROUNDS);
      }
      settleTheRest(end, block.bonds());
      kernel.commit(words, end, block.first(), block.first() + model.opposites);
    }
    hasEnergies = false;
  }

  /**
   * Lists the sites that have a walker left, without a branch, settles one walker of each, and
   * repeats.
   */
  private void settleTheRest(int end, int bonds) {
    long[] unsettled = words.unsettled;
    long[] planes = words.planes;
    int count = 0;
    for (int i = FIRST; i < end; i++) {
      pending[count] = i;
      count += (int) ((unsettled[i] | -unsettled[i]) >>> 63);
    }
    while (count > 0) {
      int left = 0;
      for (int k = 0; k < count; k++) {
        int i = pending[k];
        long rest = unsettled[i];
        int walker = Long.numberOfTrailingZeros(rest);
        int broken =
            (int)
                ((planes[i] >>> walker & 1)
                    | (planes[i + ROW] >>> walker & 1) << 1
                    | (planes[i + 2 * ROW] >>> walker & 1) << 2);
        for (int plane = 3; plane < words.planeCount; plane++) {
          broken |= (int) (planes[i + plane * ROW] >>> walker & 1) << plane;
        }
        words.flips[i] |=
            ((random.bits() >>> 1) - remainders[(bonds - 2 * broken) * Long.SIZE + walker])
                >>> 63
                << walker;
        rest &= rest - 1;
        unsettled[i] = rest;
        pending[left] = i;
        left += (int) ((rest | -rest) >>> 63);
      }
      count = left;
    }
  }

  /**
   * The first call after a sweep counts every walker's broken bonds afresh, so an anneal that does
   * not ask pays nothing.
   */
  @Override
  public double energy(int walker) {
    if (!hasEnergies) {
      unsatisfied.count(words);
      hasEnergies = true;
    }
    return model.step * (double) unsatisfied.of(walker) - model.logFAtBest;
  }

  @Override
  public void read(int walker, int[] counts) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] = (int) (words.state[model.placeOf[i]] >>> walker) & 1;
    }
  }

  @Override
  public void words(int level, long[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = words.state[model.placeOf[i]];
    }
  }

  @Override
  public Tally newTally() {
    return new PackedTally(this);
  }

  @Override
  public PairTally newPairTally() {
    return new PackedProducts(this);
  }

  @Override
  public void transfer(Archive archive) {
    archive.values(words.state);
    archive.values(words.streams);
    archive.values(betas);
    stale = -1;
    hasEnergies = false;
  }
}
