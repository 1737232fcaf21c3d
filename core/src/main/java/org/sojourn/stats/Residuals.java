package org.sojourn.stats;

import org.sojourn.kernel.arrays.Dense;

/** One series of plain numbers, as blocks of equal length. */
record Residuals(double[] values) implements Blocks {
  @Override
  public double origin(int series) {
    return 0;
  }

  @Override
  public int blocks() {
    return values.length;
  }

  @Override
  public int closedBlocks() {
    return values.length;
  }

  @Override
  public long blockSteps() {
    return 1;
  }

  @Override
  public double duration(int block) {
    return 1;
  }

  @Override
  public double sum(int block, int series) {
    return values[block];
  }

  @Override
  public double squares(int series) {
    return Dense.dot(values, values);
  }
}
