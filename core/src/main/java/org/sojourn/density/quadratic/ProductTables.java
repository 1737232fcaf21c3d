package org.sojourn.density.quadratic;

import static org.sojourn.kernel.arrays.Padded.FIRST;

import java.util.Arrays;
import org.sojourn.kernel.arrays.Padded;

/**
 * Stored exponentials that turn a column update into a multiplication: a chain keeps a product for
 * each component, and calls no {@code exp}. Immutable and shared.
 */
final class ProductTables {
  /** What a component's product is. */
  enum Form {
    /** exp(field). */
    PLAIN,
    /** exp(field/2). */
    ROOT,
    /** For binary components: exp(field)/2, and its negative while the count is 1. */
    SIGNED
  }

  final DenseDensity density;
  final boolean signed;
  final double power;

  /** Counts run from 0 to {@code stride} − 1 in the tables by component and count. */
  final int stride;

  /** exp of the self term's log ratio. */
  final double[] selfRatio;

  /** The same, in a row for each component. */
  final double[][] shapes;

  /** The self term's part of log f. */
  final double[] selfLogF;

  private final double[][] columns;

  ProductTables(DenseDensity density, Form form, int maxCount) {
    this.density = density;
    signed = form == Form.SIGNED;
    power = form == Form.ROOT ? 0.5 : 1;
    int size = density.dimension();
    stride = maxCount + 1;
    selfRatio = new double[size * stride];
    selfLogF = new double[size * stride];
    shapes = new double[size][];
    columns = new double[2 * size][];
    for (int i = 0; i < size; i++) {
      double[] up = Padded.filled(size, 1);
      double[] down = Padded.filled(size, 1);
      for (int j = 0; j < size; j++) {
        up[FIRST + j] = signed && i == j ? -1 : Math.exp(power * density.couplings[i][j]);
        down[FIRST + j] = 1 / up[FIRST + j];
      }
      columns[2 * i] = up;
      columns[2 * i + 1] = down;
      for (int count = 0; count < stride; count++) {
        double ratio = Math.exp(density.self.logRatio(i, count));
        // Subnormal numbers are slow, and a rate this small never fires.
        selfRatio[i * stride + count] = ratio < 1e-300 ? 0 : ratio;
        selfLogF[i * stride + count] = density.self.logF(i, count);
      }
      shapes[i] = Arrays.copyOfRange(selfRatio, i * stride, (i + 1) * stride);
    }
  }

  /** What the products are multiplied by when a count takes one step in the direction of delta. */
  double[] column(int component, int delta) {
    return columns[2 * component + (delta >>> 31)];
  }

  /** Computes the products afresh, using {@code fields} as scratch, and returns the energy. */
  double rebuild(int[] counts, double[] fields, double[] products) {
    double logF = density.fields(counts, fields);
    for (int i = 0; i < counts.length; i++) {
      products[FIRST + i] = Math.exp(power * fields[i]) * (signed ? 0.5 - counts[i] : 1);
    }
    return -logF;
  }
}
