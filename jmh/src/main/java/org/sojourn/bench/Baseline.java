package org.sojourn.bench;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.sojourn.kernel.arrays.Dense;
import org.sojourn.kernel.points.PointQueue;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.target.PaperWeights;

/** Algorithm 1 on an SK or neural target, as one would first write it. */
abstract class Baseline {
  final int[] counts;
  final double[][] weights;
  final double[] biases;
  final Randomness random = new Randomness(1, 0);
  private final boolean binary;
  private final double[] rates;
  private final double[] refractory = IntStream.range(0, 64).mapToDouble(Math::exp).toArray();
  private double clock;

  Baseline(Case benchmark) {
    PaperWeights paper = benchmark.weights();
    binary = benchmark.target().equals("sk");
    double scale = binary ? 2 * benchmark.coupling() : benchmark.coupling();
    weights =
        Arrays.stream(paper.weights())
            .map(row -> Arrays.stream(row).map(w -> scale * w).toArray())
            .toArray(double[][]::new);
    biases =
        Arrays.stream(paper.biases()).map(b -> binary ? -benchmark.coupling() * b : b).toArray();
    counts = new int[biases.length];
    rates = new double[biases.length];
  }

  /** Ws + b. */
  abstract double[] fields();

  /** The oldest point's departure, or infinity. */
  abstract double nextDeparture();

  abstract void arrive(double departure, int component);

  /** Removes the oldest point, and returns its component. */
  abstract int depart();

  /** Takes one jump, and returns how long the state before it was held. */
  final double jump() {
    double[] fields = fields();
    double total = 0;
    for (int i = 0; i < rates.length; i++) {
      rates[i] =
          binary
              ? (1 - counts[i]) * Math.exp(fields[i])
              : Math.exp(fields[i] - refractory[counts[i]]);
      total += rates[i];
    }
    double before = clock;
    clock += random.exponential() / total;
    if (clock < nextDeparture()) {
      int component = 0;
      for (double u = random.uniform() * total - rates[0];
          u >= 0 && component < rates.length - 1;
          u -= rates[component]) {
        component++;
      }
      counts[component]++;
      arrive(clock + 1, component);
    } else {
      clock = nextDeparture();
      counts[depart()]--;
    }
    return clock - before;
  }

  /** The paper's own way: Ws in full at every jump, and boxed queues. */
  static final class Literal extends Baseline {
    private final Deque<Double> times = new ArrayDeque<>();
    private final Deque<Integer> components = new ArrayDeque<>();

    Literal(Case benchmark) {
      super(benchmark);
    }

    @Override
    double[] fields() {
      double[] fields = biases.clone();
      for (int i = 0; i < fields.length; i++) {
        for (int j = 0; j < fields.length; j++) {
          fields[i] += weights[i][j] * counts[j];
        }
      }
      return fields;
    }

    @Override
    double nextDeparture() {
      return times.isEmpty() ? Double.POSITIVE_INFINITY : times.element();
    }

    @Override
    void arrive(double departure, int component) {
      times.add(departure);
      components.add(component);
    }

    @Override
    int depart() {
      times.remove();
      return components.remove();
    }
  }

  /** Adds a column to Ws, takes one scalar exp for each component, and scans linearly. */
  static final class Plain extends Baseline {
    private final PointQueue window = new PointQueue();
    private final double[] fields = biases.clone();

    Plain(Case benchmark) {
      super(benchmark);
    }

    @Override
    double[] fields() {
      return fields;
    }

    @Override
    double nextDeparture() {
      return window.isEmpty() ? Double.POSITIVE_INFINITY : window.firstTime();
    }

    @Override
    void arrive(double departure, int component) {
      window.add(departure, component);
      Dense.addScaled(fields, 1, weights[component]);
    }

    @Override
    int depart() {
      int component = window.remove();
      Dense.addScaled(fields, -1, weights[component]);
      return component;
    }
  }
}
