package org.sojourn.target;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.kernel.random.Randomness;

/** The weights and biases of the paper's SK and neural targets, before scaling. */
@Internal
public record PaperWeights(double[][] weights, double[] biases) {
  /** Apart from every run's seed, so that a seed changes the run and never the model. */
  private static final long SEED = 0x50_4A_0E_11L;

  /** Drawn as in the paper: N(0, 4/d) off the diagonal, and each bias the sum of its row. */
  public static PaperWeights forSk(int size) {
    double[][] weights = symmetric(size, 2, false);
    return new PaperWeights(
        weights, Arrays.stream(weights).mapToDouble(row -> Arrays.stream(row).sum()).toArray());
  }

  /** Drawn as in the paper: N(0, 1/d), the diagonal too, and every bias 5. */
  public static PaperWeights forNeural(int size) {
    double[][] weights = symmetric(size, 1, true);
    return new PaperWeights(weights, DoubleStream.generate(() -> 5).limit(size).toArray());
  }

  private static double[][] symmetric(int size, double scale, boolean diagonal) {
    Checks.size(size, Checks.MAX_DENSE_VARIABLES);
    Randomness random = new Randomness(SEED, diagonal ? 1 : 0);
    double[][] weights = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < (diagonal ? i + 1 : i); j++) {
        weights[i][j] = scale / Math.sqrt(size) * random.gaussian();
        weights[j][i] = weights[i][j];
      }
    }
    return weights;
  }

  public Target sk(double beta) {
    return Target.sherringtonKirkpatrick(weights, biases, beta);
  }

  /** α multiplies the weights alone. */
  public Target neural(double alpha, double a0, double a1) {
    Checks.finite("alpha", alpha);
    double[][] scaled =
        Arrays.stream(weights)
            .map(row -> Arrays.stream(row).map(w -> alpha * w).toArray())
            .toArray(double[][]::new);
    return Target.neural(scaled, biases, a0, a1);
  }
}
