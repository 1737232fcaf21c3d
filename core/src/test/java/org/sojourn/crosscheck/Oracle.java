package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * A model's answers, by listing its states. It uses nothing of the product, and sums energies to
 * about 31 digits, so that a weight of 10⁻⁹ still counts beside one of 10⁹.
 */
final class Oracle {
  /** States this many nats below the likeliest are left out of averages. */
  private static final double NEGLIGIBLE = 60;

  /** A state, with E less the lowest E of all. */
  record Row(int[] values, double excess) {}

  final Model model;

  /** Every allowed state, lowest first. */
  final List<Row> states;

  /** The states that count in averages, and their probabilities. */
  final List<Row> likely;

  final double[] probabilities;
  final double logZ;
  final DD lowest;

  /**
   * The largest summed size of a likely state's parts, and the size of the smallest part of any
   * state.
   */
  final double totalWeight;

  double smallestWeight = Double.POSITIVE_INFINITY;

  Oracle(Model model) {
    this.model = model;
    List<int[]> all = new ArrayList<>();
    List<DD> energies = new ArrayList<>();
    list(new int[model.size()], 0, all, energies);
    lowest =
        energies.stream()
            .min(Comparator.comparingDouble(DD::hi).thenComparingDouble(DD::lo))
            .orElse(DD.ZERO);
    states =
        IntStream.range(0, all.size())
            .mapToObj(k -> new Row(all.get(k), energies.get(k).subtract(lowest).doubleValue()))
            .sorted(Comparator.comparingDouble(Row::excess))
            .toList();
    double top = states.stream().mapToDouble(this::logWeight).max().orElse(0);
    likely = states.stream().filter(row -> logWeight(row) > top - NEGLIGIBLE).toList();
    double sum = likely.stream().mapToDouble(row -> Math.exp(logWeight(row) - top)).sum();
    probabilities =
        likely.stream().mapToDouble(row -> Math.exp(logWeight(row) - top) / sum).toArray();
    logZ = top + Math.log(sum) - model.beta() * lowest.doubleValue();
    totalWeight =
        likely.stream().limit(1000).mapToDouble(row -> weightOf(row.values)).max().orElse(0);
  }

  private void list(int[] y, int variable, List<int[]> all, List<DD> energies) {
    if (variable == y.length) {
      DD energy = energyOf(y);
      if (energy.isFinite()) {
        all.add(y.clone());
        energies.add(energy);
        Definition.parts(
            model,
            y,
            part ->
                smallestWeight =
                    part == 0 ? smallestWeight : Math.min(smallestWeight, Math.abs(part)));
      }
      return;
    }
    for (int place = 0; place < model.sizes()[variable]; place++) {
      y[variable] = model.valueAt(place);
      if (model.clamps().getOrDefault(variable, y[variable]) == y[variable]) {
        list(y, variable + 1, all, energies);
      }
    }
  }

  /** It is not finite where the state is ruled out. */
  DD energyOf(int[] y) {
    DD[] sum = {DD.ZERO};
    Definition.parts(model, y, part -> sum[0] = sum[0].add(part));
    return sum[0];
  }

  /** The summed size of a state's parts. */
  double weightOf(int[] y) {
    double[] sum = {0};
    Definition.parts(model, y, part -> sum[0] += Math.abs(part));
    return sum[0];
  }

  /** E less the lowest E, or NaN where the tables or the clamps rule the state out. */
  double excessOf(int[] y) {
    boolean allowed =
        IntStream.range(0, y.length).allMatch(v -> model.clamps().getOrDefault(v, y[v]) == y[v]);
    return allowed ? energyOf(y).subtract(lowest).doubleValue() : Double.NaN;
  }

  private double logWeight(Row row) {
    double log = -model.beta() * row.excess;
    for (int v = 0; model.kind() != Kind.FACTOR_GRAPH && v < row.values.length; v++) {
      for (int count = 2; count <= row.values[v]; count++) {
        log -= Math.log(count);
      }
    }
    return log;
  }

  /** What turns E into the energy that results report. */
  double energyUnit() {
    return model.kind().reportsOwnEnergy() ? 1 : model.beta();
  }

  double[] over(ToDoubleFunction<Row> quantity) {
    return likely.stream().mapToDouble(quantity).toArray();
  }

  Truth mean(ToDoubleFunction<Row> quantity) {
    return Truth.of(probabilities, means -> means[0], over(quantity));
  }

  /** Whether lowering any count of an allowed state leaves it allowed, whatever the clamps. */
  boolean isDownwardClosed() {
    Oracle free =
        model.clamps().isEmpty() ? this : new Oracle(model.withClamps(java.util.Map.of()));
    return free.states.stream()
        .allMatch(
            row ->
                IntStream.range(0, model.size())
                    .allMatch(
                        v -> {
                          int[] below = Arrays.copyOf(row.values, model.size());
                          return below[v]-- == 0 || energyOf(below).isFinite();
                        }));
  }
}
