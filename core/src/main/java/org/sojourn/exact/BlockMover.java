package org.sojourn.exact;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.archive.Archive;
import org.sojourn.density.Factor;
import org.sojourn.kernel.random.Randomness;

/**
 * Draws a block of variables together, or gives it its likeliest states, by bucket elimination. It
 * multiplies weights where they cannot underflow, and otherwise adds their logs. Once it has met
 * every block it does not allocate; one thread owns it.
 */
public final class BlockMover {
  /** A product whose log may fall below this could be lost in a double. */
  private static final double FLOOR = -680;

  /**
   * Each component's probability in the last draw, given the variables that were drawn before it or
   * held.
   */
  public final double[] conditionals;

  private final BlockPool pool;
  private final Randomness random;
  private final Deadline deadline;
  private final @Nullable FittedBlocks fitted;
  private final double[] chances;

  /** By place in the order: the log of the smallest entry of its message that is not zero. */
  private final double[] floors;

  private double[] room = {};

  private long moves;

  /** One whose draws keep the distribution of their tables. */
  public static BlockMover forSampling(BlockPool pool, Randomness random) {
    return new BlockMover(pool, random, Deadline.none(), null);
  }

  /** One that may fit its blocks to the state. The deadline ends the making of a block. */
  public static BlockMover forSearch(BlockPool pool, Randomness random, Deadline deadline) {
    return new BlockMover(
        pool,
        random,
        deadline,
        pool.freeShare < 1 ? new FittedBlocks(pool, random, deadline) : null);
  }

  private BlockMover(
      BlockPool pool, Randomness random, Deadline deadline, @Nullable FittedBlocks fitted) {
    this.fitted = fitted;
    this.pool = pool;
    this.random = random;
    this.deadline = deadline;
    conditionals = new double[pool.problem.components()];
    chances = new double[Arrays.stream(pool.problem.states()).max().orElse(0)];
    floors = new double[pool.variables()];
  }

  /** Draws each tied set, then a random block given the rest, and then each of the rest alone. */
  public void draw(BlockTables tables, int[] values) {
    for (int k = 0; pool.cover != null && k < pool.cover.length; k++) {
      draw(pool.cover[k], tables, values);
    }
    Block block = nextBlock(values);
    draw(block, tables, values);
    for (int variable : block.held) {
      weighAlone(variable, tables, values);
      values[variable] = pick(variable, true);
    }
  }

  private void draw(Block block, BlockTables tables, int[] values) {
    makeRoom(block);
    boolean inLogs = !multiply(block, tables, values);
    if (inLogs) {
      add(block, tables, values, false);
    }
    for (int place = block.steps.length - 1; place >= 0; place--) {
      Block.Step step = block.steps[place];
      gather(step, values);
      values[step.variable()] = pick(step.variable(), inLogs);
    }
  }

  /** Gives a random block its likeliest states given the rest. Ties are broken at random. */
  public void maximise(int[] values) {
    Block block = nextBlock(values);
    makeRoom(block);
    add(block, pool.plain(), values, true);
    for (int place = block.steps.length - 1; place >= 0; place--) {
      Block.Step step = block.steps[place];
      gather(step, values);
      int best = random.below(step.states());
      for (int state = 0; state < step.states(); state++) {
        best = chances[state] > chances[best] ? state : best;
      }
      values[step.variable()] = best;
    }
  }

  /** The log of the number of allowed states, for a pool that {@link BlockPool#hasTiedSets}. */
  public static double logOfAllowedStates(BlockPool pool) {
    BlockMover mover = forSampling(pool, new Randomness(0, 0));
    BlockTables flat = pool.raisedTo(0);
    int[] values = new int[pool.variables()];
    boolean[] tied = new boolean[values.length];
    double log = 0;
    for (Block family : requireNonNull(pool.cover)) {
      mover.makeRoom(family);
      mover.add(family, flat, values, false);
      for (Block.Step step : family.steps) {
        tied[step.variable()] = true;
        log += step.separator().length == 0 ? mover.room[step.message()] : 0;
      }
    }
    for (int v = 0; v < values.length; v++) {
      if (!tied[v]) {
        mover.weighAlone(v, flat, values);
        log +=
            Math.log(
                (double)
                    Arrays.stream(mover.chances, 0, pool.problem.states()[v])
                        .filter(Double::isFinite)
                        .count());
      }
    }
    return log;
  }

  /** The draws and maximisings so far. */
  public long moves() {
    return moves;
  }

  public void transfer(Archive archive) {
    moves = archive.value(moves);
  }

  /**
   * The choice widens as the moves go on, so that making blocks costs no more than using them. It
   * does not depend on the state unless the blocks are fitted.
   */
  private Block nextBlock(int[] values) {
    moves++;
    return fitted != null
        ? fitted.next(values, moves)
        : pool.get(random.below(pool.paidFor(moves)), deadline);
  }

  private void makeRoom(Block block) {
    room = room.length < block.room ? new double[block.room + block.room / 4] : room;
  }

  private int baseOf(Block block, Block.Input input, int[] values) {
    int base = input.source() < 0 ? block.steps[~input.source()].message() : 0;
    for (int k = 0; k < input.held().length; k++) {
      base += input.heldStrides()[k] * values[input.held()[k]];
    }
    return base;
  }

  /**
   * Sums the variables out in weights. It gives up, and returns false, where one could underflow.
   */
  private boolean multiply(Block block, BlockTables tables, int[] values) {
    double[] room = this.room;
    for (int place = 0; place < block.steps.length; place++) {
      Block.Step step = block.steps[place];
      int entries = step.entries();
      Arrays.fill(room, step.products(), step.message(), 1);
      double floor = 0;
      for (Block.Input input : step.inputs()) {
        double[] source = input.source() < 0 ? room : tables.weights()[input.source()];
        floor += input.source() < 0 ? floors[~input.source()] : tables.floors()[input.source()];
        int[] offsets = input.offsets();
        for (int state = 0, base = baseOf(block, input, values);
            state < step.states();
            state++, base += input.stride()) {
          int first = step.products() + state * entries;
          for (int i = 0; i < offsets.length; i++) {
            room[first + i] *= source[base + offsets[i]];
          }
        }
      }
      if (floor < FLOOR) {
        return false;
      }
      floors[place] = sumStates(step);
    }
    return true;
  }

  /**
   * Fills a message, scaled so that its largest entry is about 1. Returns a bound on the log of its
   * smallest.
   */
  private double sumStates(Block.Step step) {
    double[] room = this.room;
    int entries = step.entries();
    int message = step.message();
    int last = message - entries;
    System.arraycopy(room, step.products(), room, message, entries);
    for (int first = step.products() + entries; first < last; first += entries) {
      for (int i = 0; i < entries; i++) {
        room[message + i] += room[first + i];
      }
    }
    // Weights order as their bits do, and a zero's bits less 1 wrap round to the highest.
    long highest = 0;
    long lowest = Long.MAX_VALUE;
    for (int i = 0; i < entries; i++) {
      double sum = room[message + i] + room[last + i];
      room[message + i] = sum;
      long bits = Double.doubleToRawLongBits(sum);
      highest = Math.max(highest, bits);
      lowest = Math.min(lowest, (bits - 1) & Long.MAX_VALUE);
    }
    int exponent = (int) (highest >> 52) - 1022;
    double scale = Math.scalb(1.0, -exponent);
    for (int i = 0; i < entries; i++) {
      room[message + i] *= scale;
    }
    return Math.min(0, 0.7 * ((int) (lowest >> 52) - 1023 - exponent));
  }

  /** Sums the variables out in logs, or takes their maxima. */
  private void add(Block block, BlockTables tables, int[] values, boolean maximise) {
    double[] room = this.room;
    for (Block.Step step : block.steps) {
      int entries = step.entries();
      Arrays.fill(room, step.products(), step.message(), 0);
      for (Block.Input input : step.inputs()) {
        double[] source = input.source() < 0 ? room : tables.logs()[input.source()];
        int[] offsets = input.offsets();
        for (int state = 0, base = baseOf(block, input, values);
            state < step.states();
            state++, base += input.stride()) {
          int first = step.products() + state * entries;
          for (int i = 0; i < offsets.length; i++) {
            room[first + i] += source[base + offsets[i]];
          }
        }
      }
      for (int i = 0; i < entries; i++) {
        double top = Double.NEGATIVE_INFINITY;
        for (int at = step.products() + i; at < step.message(); at += entries) {
          top = Math.max(top, room[at]);
        }
        room[step.message() + i] =
            maximise || top == Double.NEGATIVE_INFINITY ? top : top + logOfShares(step, i, top);
      }
    }
  }

  private double logOfShares(Block.Step step, int entry, double top) {
    double sum = 0;
    for (int at = step.products() + entry; at < step.message(); at += step.entries()) {
      sum += Math.exp(room[at] - top);
    }
    return Math.log(sum);
  }

  /** Reads a variable's products at the states of those that were summed out after it. */
  private void gather(Block.Step step, int[] values) {
    int at = step.products();
    for (int k = 0; k < step.separator().length; k++) {
      at += step.strides()[k] * values[step.separator()[k]];
    }
    for (int state = 0; state < step.states(); state++) {
      chances[state] = room[at + state * step.entries()];
    }
  }

  private void weighAlone(int variable, BlockTables tables, int[] values) {
    int states = pool.problem.states()[variable];
    Arrays.fill(chances, 0, states, 0);
    for (int table : pool.tablesOf[variable]) {
      Factor factor = pool.problem.factors().get(table);
      int stride = factor.strideOf(variable);
      int first = factor.entry(values) - stride * values[variable];
      for (int state = 0; state < states; state++) {
        chances[state] += tables.logs()[table][first + stride * state];
      }
    }
  }

  /** Draws a state by its chances, and keeps them. */
  private int pick(int variable, boolean inLogs) {
    int[] components = pool.problem.componentOf()[variable];
    double top = Double.NEGATIVE_INFINITY;
    for (int state = 0; inLogs && state < components.length; state++) {
      top = Math.max(top, chances[state]);
    }
    double total = 0;
    for (int state = 0; state < components.length; state++) {
      chances[state] = inLogs ? Math.exp(chances[state] - top) : chances[state];
      total += chances[state];
    }
    double left = random.uniform() * total;
    int drawn = 0;
    for (int state = 0; state < components.length; state++) {
      // Rounding must not carry the draw on to a state that has no weight.
      drawn = left >= 0 && chances[state] > 0 ? state : drawn;
      left -= chances[state];
      if (state > 0) {
        conditionals[components[state]] = chances[state] / total;
      }
    }
    return drawn;
  }
}
