package org.sojourn.anneal;

import java.util.stream.IntStream;
import org.sojourn.Deadline;
import org.sojourn.exact.BlockMover;
import org.sojourn.exact.BlockPool;
import org.sojourn.exact.BlockTables;
import org.sojourn.kernel.random.Randomness;

/**
 * Moves by whole blocks, which can get from one allowed state to another where single variables
 * cannot. It cools by drawing blocks, and then maximises over them until several in a row gain
 * nothing. From then on it shakes its best state by a few warm draws, and descends again.
 */
final class BlockDescent implements Search {
  private static final int PATIENCE = 6;

  /** The powers of f that it cools through, from the hot one up by this ratio. */
  private static final int POWERS = 8;

  private static final double RATIO = 1.3;
  private static final double HOT = 0.5;
  private static final double COOLING_SHARE = 0.6;

  private static final int MERGING_EVERY = 8;
  private static final int MOST_SHAKES = 4;

  private final Setting setting;
  private final BlockPool pool;
  private final BlockTables[] warm;

  BlockDescent(Setting setting, BlockPool pool) {
    this.setting = setting;
    this.pool = pool;
    warm =
        IntStream.range(0, POWERS)
            .mapToDouble(k -> HOT * Math.pow(RATIO, k) / setting.beta())
            .mapToObj(pool::raisedTo)
            .toArray(BlockTables[]::new);
  }

  @Override
  public int[] run(long number, Clock clock) {
    Descent descent = new Descent(number, clock);
    try {
      descent.run();
    } catch (Deadline.Passed passed) {
      // A block was still being made. The best state so far stands.
    }
    return descent.bestCounts();
  }

  /** As {@link BlockPool#merge}, on counts. */
  void merge(int[] counts, int[] otherCounts) {
    int[] values = new int[pool.variables()];
    int[] other = new int[values.length];
    pool.read(counts, values);
    pool.read(otherCounts, other);
    pool.merge(values, other);
    pool.write(values, counts);
  }

  @Override
  public double firstSteps() {
    return 200;
  }

  @Override
  public double growth(int agreement) {
    return agreement == 2 ? 1.25 : 2.5;
  }

  @Override
  public double slowestStep() {
    return 3e-9 * pool.moveCost();
  }

  private final class Descent {
    private final Clock clock;
    private final Randomness random;
    private final BlockMover mover;
    private final int[] values = new int[pool.variables()];
    private final int[] best;

    Descent(long number, Clock clock) {
      this.clock = clock;
      random = setting.stream(number);
      mover = BlockMover.forSearch(pool, random, setting.deadline());
      pool.read(
          setting.beginsAtStart(number)
              ? setting.starts().get(0)
              : setting.landscape().density().firstState(),
          values);
      best = values.clone();
    }

    void run() {
      for (double done = clock.done(0); done < COOLING_SHARE; done = clock.done(mover.moves())) {
        mover.draw(warm[(int) (POWERS * done / COOLING_SHARE)], values);
        if (mover.moves() % MERGING_EVERY == 0) {
          pool.merge(best, values);
        }
      }
      do {
        descend();
        System.arraycopy(best, 0, values, 0, values.length);
        for (int shakes = 1 + random.below(MOST_SHAKES), power = random.below(POWERS);
            shakes > 0;
            shakes--) {
          mover.draw(warm[power], values);
        }
      } while (clock.done(mover.moves()) < 1);
    }

    private void descend() {
      double before = pool.logF(values);
      for (int idle = 0; idle < PATIENCE && !setting.deadline().hasPassed(); idle++) {
        mover.maximise(values);
        double now = pool.logF(values);
        idle = now > before + 1e-12 * Math.abs(before) ? -1 : idle;
        before = now;
      }
      pool.merge(best, values);
    }

    int[] bestCounts() {
      int[] counts = new int[setting.landscape().density().dimension()];
      pool.write(best, counts);
      return counts;
    }
  }
}
