package org.sojourn.sampler.sweep;

import static java.util.Objects.requireNonNull;
import static org.sojourn.kernel.arrays.Padded.FIRST;

import org.sojourn.archive.Archive;
import org.sojourn.density.State;
import org.sojourn.density.Tabled;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.arrays.Padded;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.random.Streams;
import org.sojourn.sampler.Trajectory;

/**
 * {@link CountGibbs} for dense models. While no count above four can matter in a double, the
 * weights are five terms of a polynomial in the scale, and a visit needs no loop.
 */
public final class ShortGibbs extends CountGibbs {
  private static final int DEGREE = 4;

  /** Keeps the fourth power of a scale finite, and underflow in a coefficient harmless. */
  private static final double LARGEST_SCALE = 1e30;

  private final Kernel kernel;
  private final Streams streams;
  private final double[] uniforms;
  private final double[] scales;

  /** For each component: the largest scale that suits, then the coefficients from the first. */
  private final double[][] terms;

  public ShortGibbs(State state, Kernel kernel, Randomness random) {
    super(state, random);
    Tabled tabled = requireNonNull(state.tabled());
    this.kernel = kernel;
    streams = new Streams(counts.length, random);
    uniforms = Padded.filled(counts.length, 0);
    scales = tabled.scales();
    terms = new double[counts.length][DEGREE + 1];
    for (int i = 0; i < counts.length; i++) {
      double[] shape = tabled.shapes()[i];
      double coefficient = 1;
      for (int count = 0; count < Math.min(DEGREE, shape.length); count++) {
        coefficient *= shape[count] / (count + 1);
        terms[i][count + 1] = coefficient;
      }
      double last = shape[Math.min(DEGREE, shape.length - 1)];
      boolean falls = state.fallsFrom(i) == 0;
      terms[i][0] = falls ? Math.min(LARGEST_SCALE, NEGLIGIBLE * (DEGREE + 1) / last) : 0;
    }
  }

  @Override
  void sweep(Trajectory trajectory) {
    kernel.uniforms(streams, uniforms);
    // The compiler would load these fields again after every change.
    double[] uniforms = this.uniforms;
    double[] scales = this.scales;
    double[][] terms = this.terms;
    int[] counts = this.counts;
    for (int i = 0; i < counts.length; i++) {
      double scale = scales[FIRST + i];
      int count = scale > terms[i][0] ? visit(i) : draw(scale, terms[i], uniforms[FIRST + i]);
      if (count != counts[i]) {
        change(i, count - counts[i], trajectory);
      }
    }
  }

  private static int draw(double scale, double[] term, double uniform) {
    double square = scale * scale;
    double toOne = 1 + scale * term[1];
    double toTwo = toOne + square * term[2];
    double toThree = toTwo + square * (scale * term[3]);
    double u = uniform * (toThree + square * (square * term[4]));
    return DEGREE
        - (Branchless.below(u, 1) + Branchless.below(u, toOne))
        - (Branchless.below(u, toTwo) + Branchless.below(u, toThree));
  }

  @Override
  public void transfer(Archive archive) {
    super.transfer(archive);
    streams.transfer(archive);
  }
}
