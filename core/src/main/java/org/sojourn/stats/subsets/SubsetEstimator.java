package org.sojourn.stats.subsets;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import java.util.Arrays;
import org.sojourn.archive.Archive;
import org.sojourn.density.Subset;
import org.sojourn.density.Subsets;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.StepSeries;

/**
 * What is measured on one chain of subsets. Its series are each variable's conditional probability,
 * each one's coefficient, and whether the subset has each size. A probability has the squares of
 * the bit that it stands for, so its ESS is the number of independent models that would be as
 * accurate. Apart from those it keeps each variable's rate of arrival. Memory does not grow with
 * the run; one thread owns it.
 */
public final class SubsetEstimator implements Subset.Listener {
  final LikeliestModels likeliest = new LikeliestModels();
  final ModelDraws draws = new ModelDraws();
  private final Subset subset;
  private final boolean hasWindow;
  private final StepSeries series;
  private final StepSeries arrivalSeries;
  private final double[] probabilities;
  private final double[] arrivals;
  private final double[] coefficients;
  private final double[] squares;
  private final double[] sizes;
  private double openTime;

  /** From now on the subset reports to it. The point sampler alone has a window. */
  public SubsetEstimator(Subsets subsets, Subset subset, boolean hasWindow, long expectedSteps) {
    this.hasWindow = hasWindow;
    this.subset = subset;
    probabilities = Padded.filled(subsets.variables(), 0);
    coefficients = new double[subsets.variables()];
    squares = new double[subsets.variables()];
    sizes = new double[subsets.largestSize() + 1];
    series =
        new StepSeries(2 * subsets.variables() + sizes.length, expectedSteps, Blocks.FEW_BLOCKS);
    arrivals = Padded.filled(subsets.variables(), 0);
    arrivalSeries = new StepSeries(subsets.variables(), expectedSteps, Blocks.FEW_BLOCKS);
    subset.tell(this);
  }

  @Override
  public void held(Subset state, double time) {
    for (int slot = 0; slot < state.size(); slot++) {
      int member = state.member(slot);
      double coefficient = state.coefficient(slot);
      probabilities[FIRST + member] += time * state.probability(slot);
      coefficients[member] += time * coefficient;
      squares[member] += time * (coefficient * coefficient + state.coefficientVariance(slot));
    }
    sizes[state.size()] += time;
    openTime += time;
    likeliest.add(state, time);
    draws.add(state, time);
  }

  @Override
  public double[] probabilitySums() {
    return probabilities;
  }

  @Override
  public double[] arrivalSums() {
    return arrivals;
  }

  /**
   * Points leave on time, so their replacements are steadiest by the path's own clock. Where they
   * leave at random, the states' mean times are steadier.
   */
  public void read(Trajectory path) {
    for (int k = 0; hasWindow && k < path.size(); k++) {
      arrivalSeries.addTime(path.holds[k]);
    }
  }

  /** The most steps that {@link #endSteps} may be told of at once. */
  public long stepsLeftInBlock() {
    return Math.min(series.stepsLeftInBlock(), arrivalSeries.stepsLeftInBlock());
  }

  public void endSteps(long steps) {
    subset.flush();
    int variables = coefficients.length;
    for (int j = 0; j < variables; j++) {
      series.addSums(j, probabilities[FIRST + j], probabilities[FIRST + j]);
      arrivalSeries.addSums(j, arrivals[FIRST + j], arrivals[FIRST + j]);
      series.addSums(variables + j, coefficients[j], squares[j]);
    }
    for (int size = 0; size < sizes.length; size++) {
      series.addSums(2 * variables + size, sizes[size], sizes[size]);
    }
    series.addTime(openTime);
    series.endSteps(steps);
    arrivalSeries.addTime(hasWindow ? 0 : openTime);
    arrivalSeries.endSteps(steps);
    Arrays.fill(arrivals, 0);
    Arrays.fill(probabilities, 0);
    Arrays.fill(coefficients, 0);
    Arrays.fill(squares, 0);
    Arrays.fill(sizes, 0);
    openTime = 0;
  }

  Blocks blocks() {
    return series.blocks();
  }

  Blocks arrivalBlocks() {
    return arrivalSeries.blocks();
  }

  /** Roughly the nanoseconds that the subset's changes have taken, those of burn-in included. */
  public double work() {
    return subset.work();
  }

  public void transfer(Archive archive) {
    series.transfer(archive);
    arrivalSeries.transfer(archive);
    likeliest.transfer(archive);
    draws.transfer(archive);
  }
}
