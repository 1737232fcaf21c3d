package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;

/** Fits every model of a table afresh, with none of Sojourn's code. */
final class TableOracle {
  /** The arrays are by predictor, and hold 0 for one that is out. */
  record Fitted(List<Integer> members, double logF, double[] means, double[] variances) {}

  final List<Fitted> models = new ArrayList<>();
  final double logZ;
  private final Table table;
  private final int[] free;
  private final double[][] scatter;

  TableOracle(Table table) {
    this.table = table;
    List<Integer> included = Arrays.stream(table.included()).boxed().toList();
    free =
        IntStream.range(0, table.size())
            .filter(j -> !included.contains(j) && weight(j) > 0)
            .toArray();
    double[][] all = Arrays.copyOf(table.columns(), table.size() + 1);
    all[table.size()] = table.response();
    scatter =
        Arrays.stream(all)
            .map(x -> Arrays.stream(all).mapToDouble(y -> Table.scatter(x, y)).toArray())
            .toArray(double[][]::new);
    visit(included, 0);
    double top = models.stream().mapToDouble(Fitted::logF).max().orElseThrow();
    logZ = top + Math.log(models.stream().mapToDouble(model -> Math.exp(model.logF - top)).sum());
  }

  private double weight(int j) {
    return table.weights() == null ? 1 : table.weights()[j];
  }

  private double correlation(int a, int b) {
    return scatter[a][b] / Math.sqrt(scatter[a][a] * scatter[b][b]);
  }

  private void visit(List<Integer> members, int from) {
    if (members.size() - table.included().length > table.maxSize() || !fit(members)) {
      return;
    }
    for (int k = from; k < free.length; k++) {
      List<Integer> more = new ArrayList<>(members);
      more.add(free[k]);
      visit(more, k + 1);
    }
  }

  /** Returns false for members that are dependent. */
  private boolean fit(List<Integer> members) {
    int k = members.size();
    int y = table.size();
    int rows = table.response().length;
    DMatrixRMaj inverse = new DMatrixRMaj(k, k);
    for (int entry = 0; entry < k * k; entry++) {
      inverse.set(entry, correlation(members.get(entry / k), members.get(entry % k)));
    }
    if (k > 0 && Arrays.stream(SingularOps_DDRM.singularValues(inverse)).anyMatch(s -> s < 1e-12)) {
      return false;
    }
    if (k > 0) {
      CommonOps_DDRM.invert(inverse);
    }
    if (IntStream.range(0, k).anyMatch(a -> inverse.get(a, a) > 1e8)) {
      return false;
    }
    double[] slopes = new double[k];
    double explained = 0;
    for (int a = 0; a < k; a++) {
      for (int b = 0; b < k; b++) {
        slopes[a] += inverse.get(a, b) * correlation(members.get(b), y);
      }
      explained += slopes[a] * correlation(members.get(a), y);
    }
    double shrinkage = table.g() / (1 + table.g());
    double left = 1 - explained * shrinkage;
    double[] means = new double[y];
    double[] variances = new double[y];
    for (int a = 0; a < k; a++) {
      int j = members.get(a);
      double unit = Math.sqrt(scatter[y][y] / scatter[j][j]);
      means[j] = shrinkage * slopes[a] * unit;
      variances[j] = shrinkage * left / (rows - 3) * inverse.get(a, a) * unit * unit;
    }
    double logF =
        logPrior(members) - k / 2.0 * Math.log(1 + table.g()) - (rows - 1) / 2.0 * Math.log(left);
    models.add(new Fitted(members.stream().sorted().toList(), logF, means, variances));
    return true;
  }

  private double logPrior(List<Integer> members) {
    if (table.betaBinomial()) {
      int k = members.size() - table.included().length;
      double b = (free.length - table.expectedSize()) / table.expectedSize();
      return LogBeta.value(1 + k, b + free.length - k) - LogBeta.value(1, b);
    }
    double each = table.expectedSize() / Arrays.stream(free).mapToDouble(this::weight).sum();
    return Arrays.stream(free)
        .mapToDouble(j -> Math.log(members.contains(j) ? each * weight(j) : 1 - each * weight(j)))
        .sum();
  }

  double mean(ToDoubleFunction<Fitted> figure) {
    return models.stream()
        .mapToDouble(model -> Math.exp(model.logF - logZ) * figure.applyAsDouble(model))
        .sum();
  }
}
