package org.sojourn.stats;

import org.sojourn.Internal;
import org.sojourn.archive.Archive;

/**
 * A few series that are given whole at each step, kept in blocks. Nothing allocates; one thread
 * owns it.
 */
@Internal
public final class StepSeries {
  /** The caller writes each series' value here, and then calls {@link #add}. */
  public final double[] values;

  private final BlockSeries series;
  private boolean hasOrigins;

  public StepSeries(int size, long expectedSteps) {
    this(size, expectedSteps, Blocks.MOST_BLOCKS);
  }

  public StepSeries(int size, long expectedSteps, int mostBlocks) {
    values = new double[size];
    series = new BlockSeries(size, expectedSteps, mostBlocks);
  }

  /** Takes in the values, held for this long. */
  public void add(double time) {
    if (!hasOrigins) {
      System.arraycopy(values, 0, series.origins, 0, values.length);
      hasOrigins = true;
    }
    for (int k = 0; k < values.length; k++) {
      double value = values[k] - series.origins[k];
      series.accumulate(k, value * time, value * value * time);
    }
    series.clock += time;
  }

  /** Ends a step, in which the values may have been added several times. */
  public void endStep() {
    series.stepsTaken(1);
  }

  public Blocks blocks() {
    return series;
  }

  public void transfer(Archive archive) {
    series.transfer(archive);
    hasOrigins = archive.value(hasOrigins);
  }

  /** For a caller that sums a series itself: what its sums are relative to, which is set once. */
  public void setOrigin(int index, double origin) {
    series.origins[index] = origin;
  }

  /** Adds a series' integral, and that of its square. */
  public void addSums(int index, double sum, double squares) {
    series.accumulate(index, sum, squares);
  }

  /** Moves the clock on by the time that those sums covered. */
  public void addTime(double time) {
    series.clock += time;
  }

  /** The most steps that {@link #endSteps} may be told of at once. */
  public long stepsLeftInBlock() {
    return series.stepsLeftInBlock();
  }

  public void endSteps(long steps) {
    series.stepsTaken(steps);
  }
}
