package org.sojourn.kernel;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;

import org.sojourn.kernel.random.Streams;
import org.sojourn.kernel.slots.ScalarSlots;
import org.sojourn.kernel.slots.ShortSlots;

/** The kernel in plain Java. Each running sum builds on the one a row earlier. */
final class ScalarKernel implements Kernel {
  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public void multiply(double[] products, double[] column) {
    for (int i = FIRST; i < products.length; i++) {
      products[i] *= column[i];
    }
  }

  @Override
  public void arrivals(double[] products, double[] column, double[] up, double[] sums) {
    for (int i = FIRST; i < products.length; i++) {
      double p = products[i] * column[i];
      products[i] = p;
      sums[i + LANES] = sums[i] + p * up[i];
    }
  }

  @Override
  public void signed(double[] products, double[] column, double[] sums) {
    for (int i = FIRST; i < products.length; i++) {
      double p = products[i] * column[i];
      products[i] = p;
      sums[i + LANES] = sums[i] + (p + Math.abs(p));
    }
  }

  @Override
  public void birthDeath(
      double[] products, double[] column, double[] up, double[] down, double[] sums) {
    multiply(products, column);
    for (int i = FIRST; i < products.length; i++) {
      sums[i + LANES] = sums[i] + (products[i] * up[i] + down[i]);
    }
  }

  @Override
  public void sqrt(double[] products, double[] column, double[] up, double[] down, double[] sums) {
    multiply(products, column);
    for (int i = FIRST; i < products.length; i++) {
      sums[i + LANES] = sums[i] + (products[i] * up[i] + down[i] / products[i]);
    }
  }

  @Override
  public void min(double[] products, double[] column, double[] up, double[] down, double[] sums) {
    multiply(products, column);
    for (int i = FIRST; i < products.length; i++) {
      double p = products[i];
      sums[i + LANES] = sums[i] + (Math.min(1, p * up[i]) + Math.min(1, down[i] / p));
    }
  }

  @Override
  public void barker(
      double[] products, double[] column, double[] up, double[] down, double[] sums) {
    multiply(products, column);
    for (int i = FIRST; i < products.length; i++) {
      double p = products[i];
      double rise = p * up[i];
      double onePlusRise = rise + 1;
      double fallBase = p + down[i];
      sums[i + LANES] =
          sums[i] + (rise * fallBase + down[i] * onePlusRise) / (onePlusRise * fallBase);
    }
  }

  @Override
  public void uniforms(Streams streams, double[] row) {
    streams.uniforms(row);
  }

  @Override
  public void exponentials(Streams streams, double[] row) {
    streams.uniforms(row);
    streams.minusLogs(row);
  }

  @Override
  public void thresholds(ShortSlots slots) {
    ScalarSlots.thresholds(slots);
  }

  @Override
  public void positions(ShortSlots slots) {
    ScalarSlots.positions(slots);
  }

  @Override
  public void addCombination(double[] row, double a, double[] x, double b, double[] y, int shift) {
    for (int i = FIRST; i < row.length; i++) {
      row[i] += x[i + shift] * a + y[i + shift] * b;
    }
  }
}
