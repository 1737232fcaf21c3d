package org.sojourn.testing;

import java.util.stream.IntStream;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** A ferromagnet in a field, whose exact figures are sums over its magnetisation. */
public record Magnet(int size, double coupling, double field) {
  public Target target() {
    QuadraticModel model = QuadraticModel.ising(size);
    for (int i = 0; i < size; i++) {
      model.addLinear(i, -field);
      for (int j = 0; j < i; j++) {
        model.addPair(i, j, -coupling);
      }
    }
    return model.at(1);
  }

  private double[] logs() {
    double[] logs = new double[size + 1];
    double ways = 0;
    for (int up = 0; up <= size; up++) {
      int sum = 2 * up - size;
      logs[up] = ways + coupling * (sum * sum - size) / 2 + field * sum;
      ways += Math.log((size - up) / (up + 1.0));
    }
    return logs;
  }

  public double logZ() {
    return Dense.logSum(logs());
  }

  public double mean() {
    return IntStream.rangeClosed(0, size)
        .mapToDouble(up -> Math.exp(logs()[up] - logZ()) * (2 * up - size) / size)
        .sum();
  }
}
