package org.sojourn.density.quadratic;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.select.Selector;

/**
 * A dense model's jump rates. Each is a function of the component's product, which other counts
 * move, and of two factors, which only its own count moves. A jump is one {@link Kernel} pass.
 */
final class ProductRates implements Rates {
  /**
   * One rule's pass. It is an object and not a switch because a program that runs several samplers
   * would have them all inlined together, pass the compiler's size limit, and allocate its vectors.
   */
  private interface Pass {
    void run(double[] products, double[] column, double[] up, double[] down, double[] sums);
  }

  private final ProductTables tables;
  private final Pass pass;
  private final int[] counts;
  private final Rule rule;
  private final boolean tracksEnergy;
  private final boolean binary;
  private final boolean signed;
  private final double[] products;
  private final double[] up;
  private final double[] down;
  private final double[] upByCount;
  private final double[] downByCount;
  private final double[] ones;
  private final double[] fields;
  private final Selector selector;

  private double energy;

  ProductRates(ProductTables tables, Kernel kernel, int[] counts, Rule rule, boolean tracksEnergy) {
    this.tables = tables;
    signed = tables.signed;
    pass =
        switch (rule) {
          case ARRIVALS ->
              signed
                  ? (p, column, rise, fall, sums) -> kernel.signed(p, column, sums)
                  : (p, column, rise, fall, sums) -> kernel.arrivals(p, column, rise, sums);
          case BIRTH_DEATH -> kernel::birthDeath;
          case SQRT -> kernel::sqrt;
          case MIN -> kernel::min;
          case BARKER -> kernel::barker;
        };
    this.counts = counts;
    this.rule = rule;
    this.tracksEnergy = tracksEnergy;
    binary = tables.density.isBinary();
    // The padding has no rate: its factors are zero, or its sign is negative.
    products = Padded.filled(counts.length, signed ? -1 : 1);
    up = Padded.filled(counts.length, 0);
    down = Padded.filled(counts.length, 0);
    selector = new Selector(counts.length);
    ones = Padded.filled(counts.length, 1);
    fields = new double[counts.length];
    upByCount = tables.selfRatio.clone();
    downByCount = new double[upByCount.length];
    for (int at = 0; at < upByCount.length; at++) {
      int count = at % tables.stride;
      downByCount[at] = count;
      if (rule.isZanella()) {
        upByCount[at] = Math.pow(tables.selfRatio[at] / (count + 1), tables.power);
        downByCount[at] = count == 0 ? 0 : Math.pow(count / tables.selfRatio[at - 1], tables.power);
      }
    }
    refresh();
  }

  @Override
  public int[] counts() {
    return counts;
  }

  @Override
  public double total() {
    return selector.total();
  }

  @Override
  public double rate(int component) {
    return rateUp(FIRST + component) + rateDown(FIRST + component);
  }

  @Override
  public int select(double uniform) {
    return selector.select(uniform);
  }

  @Override
  public int direction(int component, Randomness random) {
    if (binary) {
      return 1 - 2 * counts[component];
    }
    double rise = rateUp(FIRST + component);
    return 2 * Branchless.below(random.uniform() * (rise + rateDown(FIRST + component)), rise) - 1;
  }

  @Override
  public void jump(int component, int delta) {
    counts[component] += delta;
    if (!signed) {
      setFactors(component);
    }
    double product = products[FIRST + component];
    pass(tables.column(component, delta));
    if (tracksEnergy) {
      energy -= logGain(component, delta, product);
    }
  }

  /** What the jump just made added to log f, from the component's product before it. */
  private double logGain(int component, int delta, double product) {
    if (signed) {
      return delta * Math.log(2 * Math.abs(product));
    }
    int at = component * tables.stride + counts[component];
    return delta / tables.power * Math.log(product)
        + (tables.selfLogF[at] - tables.selfLogF[at - delta]);
  }

  @Override
  public double energy() {
    return energy;
  }

  @Override
  public void refresh() {
    energy = tables.rebuild(counts, fields, products);
    for (int i = 0; i < counts.length; i++) {
      setFactors(i);
    }
    pass(ones);
  }

  private void setFactors(int component) {
    int at = component * tables.stride + counts[component];
    up[FIRST + component] = upByCount[at];
    if (rule != Rule.ARRIVALS) {
      down[FIRST + component] = downByCount[at];
    }
  }

  private void pass(double[] column) {
    pass.run(products, column, up, down, selector.sums());
  }

  private double rateUp(int at) {
    if (signed) {
      return products[at] + Math.abs(products[at]);
    }
    double z = products[at] * up[at];
    if (rule == Rule.BARKER) {
      return z / (1 + z);
    }
    return rule == Rule.MIN ? Math.min(1, z) : z;
  }

  private double rateDown(int at) {
    if (!rule.isZanella()) {
      return down[at];
    }
    if (rule == Rule.BARKER) {
      return down[at] / (products[at] + down[at]);
    }
    return rule == Rule.MIN ? Math.min(1, down[at] / products[at]) : down[at] / products[at];
  }
}
