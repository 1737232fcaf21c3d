package org.sojourn.target;

import static org.sojourn.kernel.Padded.FIRST;

import org.sojourn.kernel.Branchless;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Padded;
import org.sojourn.kernel.Randomness;
import org.sojourn.kernel.Selector;

/**
 * A dense model's jump rates. Each is a function of the component's product, which other counts
 * move, and of two factors, which only its own count moves. A jump is one {@link Kernel} pass.
 */
final class ProductRates implements Rates {
  /**
   * One rule's pass. It is an object and not a switch because a program that runs several samplers
   * would have all five inlined together, pass the compiler's size limit, and allocate its vectors.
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
  private final double[] products;
  private final double[] up;
  private final double[] down;
  private final double[] upByCount;
  private final double[] downByCount;
  private final double[] ones;
  private final double[] fields;
  private final Selector selector;
  private double total;
  private double energy;

  ProductRates(ProductTables tables, Kernel kernel, int[] counts, Rule rule, boolean tracksEnergy) {
    this.tables = tables;
    pass =
        switch (rule) {
          case ARRIVALS ->
              (p, column, rise, unused, sums) -> kernel.arrivals(p, column, rise, sums);
          case BIRTH_DEATH -> kernel::birthDeath;
          case SQRT -> kernel::sqrt;
          case MIN -> kernel::min;
          case BARKER -> kernel::barker;
        };
    this.counts = counts;
    this.rule = rule;
    this.tracksEnergy = tracksEnergy;
    binary = tables.density.isBinary();
    products = Padded.filled(counts.length, 1);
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
    return total;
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
    int at = setFactors(component);
    double product = products[FIRST + component];
    pass(tables.column(component, delta));
    if (tracksEnergy) {
      energy -=
          delta / tables.power * Math.log(product)
              + (tables.selfLogF[at] - tables.selfLogF[at - delta]);
    }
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

  /** Returns the component's place in the tables by count. */
  private int setFactors(int component) {
    int at = component * tables.stride + counts[component];
    up[FIRST + component] = upByCount[at];
    if (rule != Rule.ARRIVALS) {
      down[FIRST + component] = downByCount[at];
    }
    return at;
  }

  private void pass(double[] column) {
    pass.run(products, column, up, down, selector.sums());
    total = selector.gather();
  }

  private double rateUp(int at) {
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
