package org.sojourn.kernel.lanes;

import org.sojourn.kernel.random.Randomness;

/**
 * What the passes of a {@link LaneKernel} work on. Every array is rows of {@link #COUNT} ints, one
 * for each walker, and a float is held as its bits. One thread owns it.
 *
 * <p>A binary site has one row of {@link #state}, and a count has one for each point that it may
 * hold. A negative float is a point, whose size is the room after it in its slot. Anything else is
 * no point.
 */
public final class Lanes {
  /** Walkers in a bundle, whatever the width of the machine's vectors. */
  public static final int COUNT = 16;

  /** The index of row 0, which then starts a cache line; see {@link org.sojourn.kernel.Padded}. */
  public static final int FIRST = 12;

  /** The most rows in a block, whose scratch arrays fit the first cache together. */
  public static final int BLOCK = 64;

  /** Ints for a row in {@link #quads}: a bias, then four pairs of an index and a coupling. */
  public static final int QUAD = 9;

  static final int SIGN = Integer.MIN_VALUE;
  static final int ONE = Float.floatToRawIntBits(1);

  public final int[] state;

  /** The four words of each lane's xoshiro128++. */
  public final int[] streams = rows(4);

  /** Floats that turn a field into −log₂ r. They hold each lane's β. */
  public final int[] scales = rows(1);

  /** What has been added to log f, in the fields' units: the low 16 bits, and the rest. */
  public final int[] gains = rows(2);

  /** For each row of the block: log r at β = 1, in fixed point. */
  public final int[] fields = rows(BLOCK);

  /** For each row of the block: a uniform or an exponential, and then the row's new state. */
  public final int[] draws = rows(BLOCK);

  /** For each row of the block: 1/r, or before that, a threshold. */
  public final int[] waits = rows(BLOCK);

  /** For each site of a dense block, in its first row: how its count changed. */
  public final int[] deltas = rows(BLOCK);

  /** What turns an index in the block into one in the state. */
  public int offset;

  /** The couplings that are being summed. */
  public int[] quads = new int[0];

  /** All ones to add the {@link #quads} to the fields, and zero to replace the fields. */
  public int keep;

  /**
   * For a dense model: each lane's sums over the other sites, a site to a place from {@link
   * #FIRST}.
   */
  public int[][] sums = new int[0][];

  /** For each site of a dense block, by its first row: its couplings to the later rows. */
  public int[][] within = new int[0][];

  /** Each site's couplings, laid out as the {@link #sums} are. */
  public int[][] columns = new int[0][];

  /** For summing afresh: each row of the state as all ones or zero. */
  public int[] masks = new int[0];

  /** The site that begins the block. */
  public int firstColumn;

  /**
   * Each change of one lane, shifted left by eight, with its site's place in the block; then zeros.
   */
  public final int[] moved = new int[BLOCK + 4];

  /** The most points that a count may hold. */
  public static final int DEEPEST = 8;

  /** Scratch for one count. */
  final int[] work = rows(DEEPEST + 2);

  /** Starts each stream at a random place in the generator's cycle of 2^128 draws. */
  public Lanes(int rows, Randomness random) {
    state = rows(rows + rows % 2);
    for (int i = FIRST; i < streams.length; i++) {
      streams[i] = random.source().nextInt();
    }
  }

  public static int[] rows(int rows) {
    return new int[at(rows)];
  }

  /** The index of a row's first lane. */
  public static int at(int row) {
    return FIRST + row * COUNT;
  }

  /** Makes a pass. All go through this call, so none is inlined, and each is compiled alone. */
  public void run(LaneKernel.Pass pass, int from, int to) {
    pass.run(this, from, to);
  }
}
