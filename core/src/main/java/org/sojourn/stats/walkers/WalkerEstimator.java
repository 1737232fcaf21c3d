package org.sojourn.stats.walkers;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.density.Checks;
import org.sojourn.density.Layout;
import org.sojourn.kernel.arrays.BlockMerge;
import org.sojourn.sampler.walkers.PairTally;
import org.sojourn.sampler.walkers.Tally;
import org.sojourn.sampler.walkers.Walkers;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.Estimator;
import org.sojourn.stats.Measured;
import org.sojourn.stats.covariance.Scatter;

/**
 * Everything that is measured on a bundle: each series' average over the walkers in blocks, and
 * each walker's own mean. Memory does not grow with the run; one thread owns it.
 */
public final class WalkerEstimator implements Measured, Blocks {

  private static final int FEWEST_BLOCKS = 4;

  private final Walkers bundle;
  private final int count;
  private final int size;
  private final Layout layout;
  private final List<ToDoubleFunction<int[]>> functions;
  private final int[] counts;
  private final int[] values;
  private final Tally tally;
  private final @Nullable PairTally products;

  // For the energy and then each function.
  private final double[] origins;
  private final double[][] walkerSums;
  private final double[] squares;

  /** Each series' integral from the start to the end of each closed block. */
  private final double[][] integrals;

  private final long batch;
  private final Scatter batchMeans;
  private final double[] beforeBatch;
  private final double[] batchMean;
  private int closed;
  private long blockSteps;
  private long steps;

  public WalkerEstimator(
      Walkers bundle,
      Layout layout,
      List<ToDoubleFunction<int[]>> functions,
      long expectedSteps,
      long batch) {
    this.bundle = bundle;
    this.layout = layout;
    this.functions = functions;
    this.batch = batch;
    count = bundle.count();
    size = bundle.model().size();
    counts = new int[functions.isEmpty() ? 0 : size];
    values = new int[functions.isEmpty() ? 0 : layout.size()];
    tally = bundle.newTally();
    products = size <= Estimator.MAX_COVARIANCE_SIZE ? bundle.newPairTally() : null;
    origins = new double[1 + functions.size()];
    walkerSums = new double[origins.length][count];
    squares = new double[origins.length];
    int capacity = Blocks.capacity(size + origins.length, FEWEST_BLOCKS);
    integrals = new double[capacity][size + origins.length];
    // Closing a block costs about as much as a visit of sixteen walkers to each site, or a few of
    // sixty-four.
    blockSteps =
        Math.max(
            Math.min(count / 2, (expectedSteps + 1) / 2),
            (expectedSteps + capacity - 1) / capacity);
    beforeBatch = new double[products != null && batch > 0 ? size : 0];
    batchMean = beforeBatch.clone();
    batchMeans = new Scatter(beforeBatch.length);
  }

  /** Takes in the walkers' states after a sweep. */
  public void add() {
    tally.add();
    if (products != null) {
      products.add();
    }
    for (int walker = 0; walker < count; walker++) {
      add(0, walker, bundle.energy(walker));
      if (!functions.isEmpty()) {
        addFunctions(walker);
      }
    }
    if (++steps == (closed + 1) * blockSteps) {
      closeBlock();
    }
    if (beforeBatch.length > 0 && steps % batch == 0) {
      closeBatch();
    }
  }

  private void addFunctions(int walker) {
    bundle.read(walker, counts);
    layout.read(counts, values);
    for (int f = 0; f < functions.size(); f++) {
      double value = functions.get(f).applyAsDouble(values);
      Checks.finite("the value of an averaged function", value);
      add(1 + f, walker, value);
    }
  }

  private void add(int series, int walker, double value) {
    if (steps == 0 && walker == 0) {
      origins[series] = value;
    }
    double shifted = value - origins[series];
    walkerSums[series][walker] += shifted;
    squares[series] += shifted * shifted;
  }

  private void closeBlock() {
    if (closed == integrals.length) {
      closed = BlockMerge.RUNNING_TOTALS.halve(integrals);
      blockSteps *= 2;
      return;
    }
    for (int series = 0; series < integrals[0].length; series++) {
      integrals[closed][series] = integral(series);
    }
    closed++;
  }

  private void closeBatch() {
    for (int i = 0; i < size; i++) {
      batchMean[i] = (integral(i) - beforeBatch[i]) / batch;
      beforeBatch[i] = integral(i);
    }
    batchMeans.add(batchMean, 1);
  }

  private double integral(int series) {
    double sum = series < size ? tally.of(series) : 0;
    for (int walker = 0; series >= size && walker < count; walker++) {
      sum += walkerSums[series - size][walker];
    }
    return sum / count;
  }

  @Override
  public double origin(int series) {
    return series < size ? 0 : origins[series - size];
  }

  @Override
  public int blocks() {
    return steps > closed * blockSteps ? closed + 1 : closed;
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
  public double duration(int block) {
    return (double) (block < closed ? blockSteps : steps - closed * blockSteps);
  }

  @Override
  public double sum(int block, int series) {
    return (block < closed ? integrals[block][series] : integral(series))
        - (block == 0 ? 0 : integrals[block - 1][series]);
  }

  @Override
  public double squares(int series) {
    return (series < size ? tally.squares(series) : squares[series - size]) / count;
  }

  @Override
  public int walkers() {
    return count;
  }

  @Override
  public double walkerMean(int series, int walker) {
    double sum = series < size ? tally.of(series, walker) : walkerSums[series - size][walker];
    return origin(series) + sum / steps;
  }

  @Override
  public Blocks series() {
    return this;
  }

  @Override
  public int components() {
    return size;
  }

  @Override
  public long steps() {
    return steps;
  }

  @Override
  public long batch() {
    return batch;
  }

  @Override
  public @Nullable Scatter states() {
    PairTally.Sums sums = products == null ? null : products.sums();
    return sums == null ? null : Scatter.ofSums(sums.states(), sums.totals(), sums.products());
  }

  @Override
  public Scatter batchMeans() {
    return batchMeans;
  }

  @Override
  public void transfer(Archive archive) {
    tally.transfer(archive);
    if (products != null) {
      products.transfer(archive);
    }
    archive.values(new double[][] {origins, squares, beforeBatch});
    archive.values(walkerSums);
    archive.values(integrals);
    batchMeans.transfer(archive);
    closed = archive.value(closed);
    blockSteps = archive.value(blockSteps);
    steps = archive.value(steps);
  }
}
