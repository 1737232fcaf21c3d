package org.sojourn.crosscheck;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.crosscheck.Model.Term;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Lattice;
import org.sojourn.target.LossNetwork;
import org.sojourn.target.Polynomial;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/**
 * Every kind of target, and how a user would build it. A new one needs a case here, in {@link
 * Generator} and in {@link Definition}.
 */
enum Kind {
  ISING,
  QUBO,
  SPIN_POLYNOMIAL,
  BIT_POLYNOMIAL,
  LATTICE,
  SK,
  BOLTZMANN,
  FACTOR_GRAPH,
  NEURAL,
  POISSON,
  LOSS_NETWORK,
  HARD_CORE,
  OWN_LOG_DENSITY,
  OWN_LOG_RATIO;

  boolean hasSpins() {
    return this == ISING || this == SPIN_POLYNOMIAL || this == LATTICE;
  }

  /** Whether its results report E itself as the energy, where the others report −log f. */
  boolean reportsOwnEnergy() {
    return hasSpins() || this == QUBO || this == BIT_POLYNOMIAL;
  }

  boolean hasBeta() {
    return reportsOwnEnergy() || this == SK || this == FACTOR_GRAPH;
  }

  boolean isOwn() {
    return this == OWN_LOG_DENSITY || this == OWN_LOG_RATIO;
  }

  Target target(Model model) {
    int size = model.size();
    double[] settings = model.settings();
    return switch (this) {
      case ISING -> quadratic(QuadraticModel.ising(size), model);
      case QUBO -> quadratic(QuadraticModel.qubo(size), model);
      case SPIN_POLYNOMIAL -> polynomial(Polynomial.ofSpins(size), model);
      case BIT_POLYNOMIAL -> polynomial(Polynomial.ofBits(size), model);
      case LATTICE ->
          new Lattice(List.of((int) settings[0], size / (int) settings[0]))
              .ising(Lattice.Couplings.FERRO, 1, settings[1])
              .at(model.beta());
      case SK -> Target.sherringtonKirkpatrick(matrix(model), singles(model), model.beta());
      case BOLTZMANN -> Target.boltzmann(matrix(model), singles(model));
      case NEURAL -> Target.neural(matrix(model), singles(model), settings[0], settings[1]);
      case FACTOR_GRAPH -> graph(model);
      case POISSON -> Target.poisson(settings[0], size);
      case LOSS_NETWORK -> lossNetwork(model);
      case HARD_CORE ->
          Target.hardCore(
              settings, model.terms().stream().map(Term::variables).toArray(int[][]::new));
      case OWN_LOG_DENSITY ->
          Target.ofLogDensity(size, model.sizes()[0] - 1, y -> ownLogF(model, y));
      case OWN_LOG_RATIO ->
          Target.ofLogRatio(
              size,
              model.sizes()[0] - 1,
              (y, i) -> {
                double here = ownLogF(model, y);
                y[i]++;
                double above = ownLogF(model, y);
                y[i]--;
                return above == Double.NEGATIVE_INFINITY ? above : above - here;
              });
    };
  }

  private static Target quadratic(QuadraticModel builder, Model model) {
    for (Term term : model.terms()) {
      int[] ends = term.variables();
      switch (ends.length) {
        case 0 -> builder.addOffset(term.weight());
        case 1 -> builder.addLinear(ends[0], term.weight());
        default -> builder.addPair(ends[0], ends[1], term.weight());
      }
    }
    return builder.at(model.beta());
  }

  private static Target polynomial(Polynomial builder, Model model) {
    model.terms().forEach(term -> builder.addTerm(term.weight(), term.variables()));
    return builder.at(model.beta());
  }

  private static Target graph(Model model) {
    FactorGraph graph = new FactorGraph(model.sizes());
    model.terms().forEach(term -> graph.addFactor(term.variables(), term.numbers()));
    return graph.at(model.beta());
  }

  /** Each term is a link, and lists a route once for each circuit that a call on it holds. */
  private static Target lossNetwork(Model model) {
    List<Term> links = model.terms();
    LossNetwork network =
        new LossNetwork(links.stream().mapToInt(link -> (int) link.weight()).toArray());
    for (int route = 0; route < model.size(); route++) {
      int own = route;
      network.addRoute(
          model.settings()[route],
          IntStream.range(0, links.size())
              .flatMap(
                  k -> Arrays.stream(links.get(k).variables()).filter(v -> v == own).map(v -> k))
              .toArray());
    }
    return network.target();
  }

  /** No pair is listed twice in these models, so the matrix holds each weight as it was drawn. */
  private static double[][] matrix(Model model) {
    double[][] weights = new double[model.size()][model.size()];
    for (Term term : model.terms()) {
      if (term.variables().length == 2) {
        weights[term.variables()[0]][term.variables()[1]] = term.weight();
        weights[term.variables()[1]][term.variables()[0]] = term.weight();
      }
    }
    return weights;
  }

  private static double[] singles(Model model) {
    double[] biases = new double[model.size()];
    model.terms().stream()
        .filter(term -> term.variables().length == 1)
        .forEach(term -> biases[term.variables()[0]] = term.weight());
    return biases;
  }

  private static double ownLogF(Model model, int[] y) {
    double sum = 0;
    for (int k = 0; k < model.terms().size(); k++) {
      sum += Definition.entry(model, model.terms().get(k), y);
    }
    return sum;
  }
}
