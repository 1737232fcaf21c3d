package org.sojourn.kernel.bits;

import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;

/**
 * The passes over a block of {@link Words}. Each works on the indices from {@link Words#FIRST} up
 * to {@code end}. None allocates, and both kernels give the same bits.
 */
public interface WordKernel {
  /** Vectors of two longs gain too little to be worth their compiling. */
  static WordKernel of(Kernel kernel) {
    return kernel.usesVectors() && Kernels.vectorBits() >= 256
        ? new VectorWords()
        : new ScalarWords();
  }

  /** Draws the rounds' random words, and finds their winners. */
  void toss(Words words, int end);

  /**
   * Starts the flips of sites that have this many bonds: those that lower the energy, and half of
   * those that leave it alone.
   */
  void compare(Words words, int end, int bonds);

  /**
   * Adds the flips of the walkers with exactly this many unsatisfied bonds. A round's winners take
   * that digit of their probability as their answer, so each flips with that probability.
   *
   * @param digits from {@code first}, a word for each round with each walker's digit
   */
  void accept(Words words, int end, int unsatisfied, long[] digits, int first);

  /**
   * Flips the sites whose spins start at one index of the state, and writes their opposites from
   * another.
   */
  void commit(Words words, int end, int spins, int opposites);

  /**
   * Adds words bit by bit, eight strips at a time, to three strips of ones, twos and fours. Writes
   * the strips of eights that they carry, which may overwrite the input.
   */
  void reduce(long[] input, int from, int count, long[] partial, long[] carries, int to);
}
