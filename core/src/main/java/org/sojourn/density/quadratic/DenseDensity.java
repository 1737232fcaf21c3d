package org.sojourn.density.quadratic;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.density.Rates;
import org.sojourn.density.Rule;
import org.sojourn.density.State;
import org.sojourn.density.TreeRates;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Dense;

/**
 * log f = constant + bᵀy + ½yᵀAy + each component's {@link SelfTerm}, where A is symmetric with a
 * zero diagonal. It covers SK, neural, Boltzmann and dense Ising models.
 */
public final class DenseDensity implements Density, Pairwise {

  final double[][] couplings;
  final double[] biases;
  final SelfTerm self;
  private final double constant;
  private final ProductRange range;
  private final Map<ProductTables.Form, ProductTables> tablesByForm = new ConcurrentHashMap<>(2);

  public DenseDensity(double[][] couplings, double[] biases, SelfTerm self, double constant) {
    this.couplings = couplings;
    this.biases = biases;
    this.self = self;
    this.constant = constant;
    range = ProductRange.of(couplings, biases, self);
  }

  @Override
  public int dimension() {
    return biases.length;
  }

  @Override
  public boolean isBinary() {
    return self.isBinary();
  }

  @Override
  public Pairwise pairwise() {
    return this;
  }

  @Override
  public double logFAtZero() {
    return constant + IntStream.range(0, biases.length).mapToDouble(i -> self.logF(i, 0)).sum();
  }

  @Override
  public double ownLogRatio(int component, int count) {
    return biases[component] + self.logRatio(component, count);
  }

  @Override
  public int degree(int component) {
    return biases.length;
  }

  @Override
  public int neighbour(int component, int k) {
    return k;
  }

  @Override
  public double coupling(int component, int k) {
    return couplings[component][k];
  }

  @Override
  public int highestCount() {
    return range.maxCount();
  }

  @Override
  public boolean isTabled() {
    return range.suits(Rule.ARRIVALS);
  }

  @Override
  public double visitCost() {
    return (isBinary() ? 8 : 30) + 0.1 * dimension();
  }

  @Override
  public double jumpCost() {
    return 30 + (range.suits(Rule.BARKER) ? 0.3 : 10) * dimension();
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return (isTabled()
            ? new ProductState(tables(ProductTables.Form.PLAIN), kernel, counts)
            : new FieldState(counts))
        .ready();
  }

  @Override
  public Rates newRates(Kernel kernel, int[] counts, Rule rule, boolean tracksEnergy) {
    if (!range.suits(rule)) {
      return new TreeRates(new FieldState(counts).ready(), rule);
    }
    return new ProductRates(tables(formFor(rule)), kernel, counts, rule, tracksEnergy);
  }

  private ProductTables.Form formFor(Rule rule) {
    if (rule == Rule.ARRIVALS && isBinary()) {
      return ProductTables.Form.SIGNED;
    }
    return rule == Rule.SQRT ? ProductTables.Form.ROOT : ProductTables.Form.PLAIN;
  }

  private ProductTables tables(ProductTables.Form form) {
    return tablesByForm.computeIfAbsent(form, f -> new ProductTables(this, f, range.maxCount()));
  }

  @Override
  public Density clamp(int[] free, int[] counts) {
    double[] fields = new double[dimension()];
    double heldLogF = fields(counts, fields);
    double[][] kept = new double[free.length][free.length];
    double[] keptBiases = new double[free.length];
    for (int i = 0; i < free.length; i++) {
      keptBiases[i] = fields[free[i]];
      heldLogF -= self.logF(free[i], 0);
      for (int j = 0; j < free.length; j++) {
        kept[i][j] = couplings[free[i]][free[j]];
      }
    }
    return new DenseDensity(kept, keptBiases, self.restrictedTo(free), heldLogF);
  }

  /** Computes the fields b + Ay afresh, and returns log f. */
  double fields(int[] counts, double[] fields) {
    System.arraycopy(biases, 0, fields, 0, biases.length);
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        Dense.addScaled(fields, counts[i], couplings[i]);
      }
    }
    double logF = constant;
    for (int i = 0; i < counts.length; i++) {
      logF += counts[i] * (fields[i] + biases[i]) / 2 + self.logF(i, counts[i]);
    }
    return logF;
  }

  /** Works from logs, for weights too large or too small for products. */
  private final class FieldState extends State {
    private final double[] fields = new double[dimension()];

    FieldState(int[] counts) {
      super(counts);
    }

    @Override
    public double logRatio(int component, int count) {
      return fields[component] + self.logRatio(component, count);
    }

    @Override
    public int fallsFrom(int component) {
      return self.fallsFrom(component);
    }

    @Override
    protected void changed(int component, int delta) {
      Dense.addScaled(fields, delta, couplings[component]);
    }

    @Override
    public void refresh() {
      energy = -fields(counts, fields);
    }
  }

  @Override
  public @Nullable Levelled levelled(double large) {
    return !isBinary() || Math.abs(constant) < large
        ? null
        : new Levelled(new DenseDensity(couplings, biases, self, 0), constant);
  }
}
