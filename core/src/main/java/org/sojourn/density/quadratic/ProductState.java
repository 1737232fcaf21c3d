package org.sojourn.density.quadratic;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import java.util.stream.IntStream;
import org.sojourn.density.State;
import org.sojourn.density.Tabled;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Padded;

/**
 * A dense model's state for sweeps: a ratio is one multiplication, and a change one column pass.
 */
final class ProductState extends State implements Tabled {
  private final ProductTables tables;
  private final Kernel kernel;
  private final double[] products;
  private final double[] fields;
  private final double[] selfRatio;
  private final double[] selfLogF;
  private final int stride;
  private final boolean binary;
  private final int[] fallsFrom;

  /**
   * The ratios of the steps up and down that the energy has yet to take in, so a sweep needs few
   * logs.
   */
  private final double[] pending = {1, 1};

  ProductState(ProductTables tables, Kernel kernel, int[] counts) {
    super(counts);
    this.tables = tables;
    this.kernel = kernel;
    products = Padded.filled(counts.length, 1);
    fields = new double[counts.length];
    selfRatio = tables.selfRatio;
    selfLogF = tables.selfLogF;
    stride = tables.stride;
    binary = tables.density.isBinary();
    fallsFrom = IntStream.range(0, counts.length).map(tables.density.self::fallsFrom).toArray();
  }

  @Override
  public double logRatio(int component, int count) {
    // The tables round a tiny ratio to zero, and a ladder must still be able to raise it to a small
    // power.
    return count + 1 >= stride
        ? Double.NEGATIVE_INFINITY
        : Math.log(products[FIRST + component]) + tables.density.self.logRatio(component, count);
  }

  @Override
  public double ratio(int component, int count) {
    return products[FIRST + component] * selfRatio[component * stride + count];
  }

  @Override
  public Tabled tabled() {
    return this;
  }

  @Override
  public double[] scales() {
    return products;
  }

  @Override
  public double[][] shapes() {
    return tables.shapes;
  }

  @Override
  public double odds(int component) {
    return products[FIRST + component];
  }

  @Override
  public int fallsFrom(int component) {
    return fallsFrom[component];
  }

  @Override
  public void change(int component, int delta) {
    double[] column = tables.column(component, delta);
    step(component, delta, column);
    if (!binary) {
      for (int steps = Math.abs(delta); steps > 1; steps--) {
        step(component, delta, column);
      }
      int from = component * stride + counts[component];
      energy -= selfLogF[from + delta] - selfLogF[from];
    }
    counts[component] += delta;
  }

  private void step(int component, int delta, double[] column) {
    double gain = pending[delta >>> 31] * products[FIRST + component];
    kernel.multiply(products, column);
    pending[delta >>> 31] = gain;
    if (gain > 1e40 || gain < 1e-40) {
      settle();
    }
  }

  @Override
  public double energy() {
    // Between changes both lie within 1e±40, so their quotient is finite.
    energy -= Math.log(pending[0] / pending[1]);
    pending[0] = 1;
    pending[1] = 1;
    return energy;
  }

  private void settle() {
    energy -= Math.log(pending[0]) - Math.log(pending[1]);
    pending[0] = 1;
    pending[1] = 1;
  }

  @Override
  public void refresh() {
    settle();
    energy = tables.rebuild(counts, fields, products);
  }
}
