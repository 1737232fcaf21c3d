package org.sojourn.stats;

import java.util.Arrays;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.arrays.BlockMerge;

/**
 * Time integrals of many step functions, kept in a bounded number of blocks. When the blocks run
 * out, neighbours merge, so memory does not grow with the run. A change costs O(1). Each series is
 * held relative to its first value, so one that never moves sums to exactly zero.
 */
final class BlockSeries implements Blocks {
  private static final int FEWEST_BLOCKS = 8;

  // A series' cell, which shares a cache line.
  private static final int LEVEL = 0;
  private static final int SINCE = 1;
  private static final int SUM = 2;
  private static final int SQUARES = 3;
  private static final int CELL = 4;

  final double[] origins;
  private final double[] cells;
  private final double[][] sums;
  private final double[][] durations;
  private int closed;
  private long blockSteps;
  private long openSteps;

  /** The time since the open block began. */
  double clock;

  BlockSeries(int size, long expectedSteps, int mostBlocks) {
    int capacity = Math.min(mostBlocks, Blocks.capacity(size, FEWEST_BLOCKS));
    origins = new double[size];
    cells = new double[size * CELL];
    // A huge model's run may end before it closes a block, so its rows are made as they are needed.
    sums = new double[capacity][capacity == FEWEST_BLOCKS ? 0 : size];
    durations = new double[capacity][1];
    blockSteps = Math.max(1, (expectedSteps + capacity - 1) / capacity);
  }

  /** Adds {@code delta} to a series at a time on the clock. */
  void step(int series, double delta, double time) {
    int at = series * CELL;
    double level = cells[at + LEVEL];
    double area = level * (time - cells[at + SINCE]);
    cells[at + LEVEL] = level + delta;
    cells[at + SINCE] = time;
    cells[at + SUM] += area;
    cells[at + SQUARES] += area * level;
  }

  double value(int series) {
    return origins[series] + cells[series * CELL + LEVEL];
  }

  /** For a series that changes at every jump: adds its integral and that of its square. */
  void accumulate(int series, double sum, double squares) {
    cells[series * CELL + SUM] += sum;
    cells[series * CELL + SQUARES] += squares;
  }

  long stepsLeftInBlock() {
    return blockSteps - openSteps;
  }

  void stepsTaken(long steps) {
    openSteps += steps;
    if (openSteps < blockSteps) {
      return;
    }
    if (closed == sums.length) {
      closed = BlockMerge.SUMS.halve(sums);
      BlockMerge.SUMS.halve(durations);
      blockSteps *= 2;
      return;
    }
    sums[closed] = row(closed);
    for (int series = 0; series < origins.length; series++) {
      step(series, 0, clock);
      sums[closed][series] = cells[series * CELL + SUM];
      cells[series * CELL + SUM] = 0;
      cells[series * CELL + SINCE] = 0;
    }
    durations[closed++][0] = clock;
    clock = 0;
    openSteps = 0;
  }

  private double[] row(int block) {
    return sums[block].length > 0 ? sums[block] : new double[origins.length];
  }

  @Override
  public double origin(int series) {
    return origins[series];
  }

  @Override
  public int closedBlocks() {
    return closed;
  }

  @Override
  public long blockSteps() {
    return blockSteps;
  }

  @Override
  public int blocks() {
    return openSteps > 0 ? closed + 1 : closed;
  }

  @Override
  public double duration(int block) {
    return block < closed ? durations[block][0] : clock;
  }

  @Override
  public double sum(int block, int series) {
    return block < closed ? sums[block][series] : cells[series * CELL + SUM] + openArea(series);
  }

  @Override
  public double squares(int series) {
    return cells[series * CELL + SQUARES] + openArea(series) * cells[series * CELL + LEVEL];
  }

  private double openArea(int series) {
    return cells[series * CELL + LEVEL] * (clock - cells[series * CELL + SINCE]);
  }

  void transfer(Archive archive) {
    archive.values(origins);
    archive.values(cells);
    Arrays.setAll(sums, this::row);
    archive.values(sums);
    archive.values(durations);
    closed = archive.value(closed);
    blockSteps = archive.value(blockSteps);
    openSteps = archive.value(openSteps);
    clock = archive.value(clock);
  }
}
