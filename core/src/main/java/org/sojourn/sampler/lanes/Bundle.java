package org.sojourn.sampler.lanes;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.lanes.LaneKernel;
import org.sojourn.kernel.lanes.Lanes;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.walkers.PairTally;
import org.sojourn.sampler.walkers.Tally;
import org.sojourn.sampler.walkers.Walkers;

/**
 * Sixteen independent walkers that visit each site together, each at its own β, where it samples
 * f^β / ∏ yᵢ!. Each follows the rule of the one-walker sweep of the same name, and so is unbiased
 * but for the rounding that {@link LaneModel} bounds. It does not allocate; one thread owns it.
 */
public final class Bundle implements Walkers {
  public static final int WALKERS = Lanes.COUNT;

  /** The gains' halves hold this many rows without overflow. */
  private static final int ROWS_BETWEEN_SETTLINGS = 1 << 14;

  final Lanes lanes;
  final LaneKernel kernel;
  private final LaneModel model;
  private final boolean hasPoints;
  private final long[] gains = new long[WALKERS];
  private LaneKernel.Pass[] draws;
  private LaneKernel.Pass[] rule;
  private int unsettledRows;
  private boolean byThresholds;

  /**
   * Starts every walker at β = 1.
   *
   * @param start gives each walker's counts, which are cut to the model's depth
   */
  Bundle(
      LaneModel model,
      SamplerKind kind,
      Kernel kernel,
      Randomness random,
      IntFunction<int[]> start) {
    this.model = model;
    this.kernel = LaneKernel.of(kernel);
    hasPoints = kind == SamplerKind.SCAN;
    lanes = new Lanes(model.size * model.depth, random);

    // A first sweep from the empty state, whose rule is the start, sets the sums and the energies.
    char[] wanted = new char[model.size * model.depth];
    for (int walker = 0; walker < WALKERS; walker++) {
      setBeta(walker, 1);
      int[] counts = start.apply(walker);
      for (int i = 0; i < counts.length; i++) {
        for (int row = 0; row < model.depth; row++) {
          wanted[model.rowOf(i) + row] |= (char) ((row - counts[i]) >>> 31 << walker);
        }
      }
    }
    draws = new LaneKernel.Pass[0];
    rule =
        new LaneKernel.Pass[] {
          (block, from, to) -> {
            for (int i = from; i < to; i++) {
              int place = block.offset + i - Lanes.FIRST;
              block.draws[i] = wanted[place / WALKERS] >> place % WALKERS << 31;
            }
          }
        };
    model.equip(this);
    sweep();
    endBurnIn();
    draws =
        hasPoints
            ? new LaneKernel.Pass[] {this.kernel.uniforms(), this.kernel.exponentials()}
            : new LaneKernel.Pass[] {this.kernel.uniforms()};
    rule = ruleOf(kind, this.kernel, model.depth == 1);
    byThresholds = hasPoints && model.depth == 1;
  }

  private static LaneKernel.Pass[] ruleOf(SamplerKind kind, LaneKernel kernel, boolean binary) {
    LaneKernel.Pass choose =
        switch (kind) {
          case SCAN -> binary ? kernel.scan() : kernel.scanCounts();
          case GIBBS -> binary ? kernel.gibbs() : CountRules::gibbs;
          case METROPOLIS -> binary ? kernel.metropolis() : CountRules::metropolis;
          default -> throw new IllegalArgumentException(kind + " has no rule for lanes");
        };
    return kind == SamplerKind.SCAN && !binary
        ? new LaneKernel.Pass[] {kernel.waits(), choose, kernel.sortPoints()}
        : new LaneKernel.Pass[] {kernel.waits(), choose};
  }

  @Override
  public void setBeta(int walker, double beta) {
    lanes.scales[Lanes.FIRST + walker] =
        Float.floatToRawIntBits((float) (-beta * model.unit / Math.log(2)));
  }

  @Override
  public void sweep() {
    model.sweep(this);
    settle();
  }

  /** Begins a block of rows, and draws its random numbers. */
  void open(int firstRow, int rows) {
    unsettledRows += rows;
    if (unsettledRows > ROWS_BETWEEN_SETTLINGS) {
      settle();
    }
    lanes.offset = firstRow * WALKERS;
    for (LaneKernel.Pass pass : draws) {
      lanes.run(pass, Lanes.FIRST, Lanes.at(rows));
    }
  }

  /** Visits rows of the block whose fields are ready. */
  void decide(int from, int to) {
    for (LaneKernel.Pass pass : rule) {
      lanes.run(pass, from, to);
    }
    lanes.run(kernel.commit(), from, to);
  }

  /** Begins a block of sites that are coupled. */
  void openCoupled(int firstRow, int rows) {
    open(firstRow, rows);
    if (byThresholds) {
      lanes.run(kernel.thresholds(), Lanes.FIRST, Lanes.at(rows));
    }
  }

  /** Decides some of its sites, whose fields are ready, and leaves their changes in the deltas. */
  void decideInTurn(int from, int to) {
    if (byThresholds) {
      lanes.run(kernel.decideInTurn(), from, to);
      return;
    }
    for (int at = from; at < to; at += model.depth * WALKERS) {
      decide(at, at + model.depth * WALKERS);
      System.arraycopy(lanes.waits, at, lanes.deltas, at, WALKERS);
      lanes.run(kernel.push(), at, at + model.depth * WALKERS);
    }
    for (int i = lanes.offset + from; model.depth == 1 && i < lanes.offset + to; i++) {
      lanes.masks[i] = lanes.state[i] >> 31;
    }
  }

  /**
   * Under scan, only a comparison stood between one site and the next. The rest is done in bulk.
   */
  void closeCoupled(int end) {
    if (!byThresholds) {
      return;
    }
    lanes.run(kernel.waits(), Lanes.FIRST, end);
    lanes.run(kernel.scan(), Lanes.FIRST, end);
    lanes.run(kernel.agree(), Lanes.FIRST, end);
    lanes.run(kernel.commit(), Lanes.FIRST, end);
  }

  private void settle() {
    for (int walker = 0; walker < WALKERS; walker++) {
      gains[walker] +=
          lanes.gains[Lanes.FIRST + walker] + ((long) lanes.gains[Lanes.at(1) + walker] << 16);
    }
    Arrays.fill(lanes.gains, 0);
    unsettledRows = 0;
  }

  /**
   * Gives scan's points uniform positions, as they have in equilibrium. A point that came at a rate
   * of a million would otherwise take a million sweeps to forget that it came early.
   */
  @Override
  public void endBurnIn() {
    int rows = model.size * model.depth;
    int step = model.depth == 1 ? Lanes.BLOCK : model.depth;
    for (int first = 0; hasPoints && first < rows; first += step) {
      int end = Lanes.at(Math.min(step, rows - first));
      lanes.run(kernel.uniforms(), Lanes.FIRST, end);
      for (int i = Lanes.FIRST; i < end; i++) {
        lanes.draws[i] &= lanes.state[first * WALKERS + i] >> 31;
      }
      for (int from = Lanes.FIRST; from < end; from += model.depth * WALKERS) {
        lanes.run(kernel.sortPoints(), from, from + model.depth * WALKERS);
      }
      System.arraycopy(lanes.draws, Lanes.FIRST, lanes.state, Lanes.at(first), end - Lanes.FIRST);
    }
  }

  /** −log f of a walker. */
  @Override
  public double energy(int walker) {
    return -(model.logFAtZero + (double) gains[walker] * model.unit);
  }

  /** Writes a walker's counts. */
  @Override
  public void read(int walker, int[] counts) {
    for (int i = 0; i < counts.length; i++) {
      int at = Lanes.at(model.rowOf(i)) + walker;
      int count = lanes.state[at] >>> 31;
      for (int row = 1; row < model.depth; row++) {
        count += lanes.state[at + row * WALKERS] >>> 31;
      }
      counts[i] = count;
    }
  }

  @Override
  public void words(int level, long[] into) {
    for (int i = 0; i < into.length; i++) {
      int at = Lanes.at(model.rowOf(i) + level);
      int word = 0;
      for (int walker = 0; walker < WALKERS; walker++) {
        word |= lanes.state[at + walker] >>> 31 << walker;
      }
      into[i] = word;
    }
  }

  @Override
  public LaneModel model() {
    return model;
  }

  @Override
  public Tally newTally() {
    return new LaneTally(this);
  }

  @Override
  public PairTally newPairTally() {
    return new LaneProducts(this);
  }

  /** As {@link Lanes#state}, for estimators to read. */
  public int[] state() {
    return lanes.state;
  }

  @Override
  public void transfer(Archive archive) {
    archive.values(lanes.state);
    archive.values(lanes.streams);
    archive.values(lanes.scales);
    if (archive.isRestoring()) {
      model.equip(this);
    }
    for (int walker = 0; walker < WALKERS; walker++) {
      gains[walker] = archive.value(gains[walker]);
    }
  }
}
