package org.sojourn.crosscheck;

import java.util.function.DoubleConsumer;
import org.sojourn.crosscheck.Model.Term;

/** Each kind's energy, written out from the manual. It uses nothing of the product. */
final class Definition {
  private Definition() {}

  /**
   * Gives the parts whose sum is E, where f = exp(−β·E). A state that is ruled out has an infinite
   * one.
   */
  static void parts(Model model, int[] y, DoubleConsumer parts) {
    for (Term term : model.terms()) {
      parts.accept(ofTerm(model, term, y));
    }
    double[] settings = model.settings();
    for (int v = 0; v < y.length; v++) {
      switch (model.kind()) {
        case LATTICE -> ofSite(y, v, (int) settings[0], settings[1], parts);
        case NEURAL ->
            parts.accept(Math.exp(settings[1] * y[v] + settings[0]) / Math.expm1(settings[1]));
        case POISSON -> parts.accept(-y[v] * Math.log(settings[0]));
        case LOSS_NETWORK, HARD_CORE -> parts.accept(y[v] == 0 ? 0 : -y[v] * Math.log(settings[v]));
        default -> {}
      }
    }
  }

  private static double ofTerm(Model model, Term term, int[] y) {
    int[] scope = term.variables();
    double product = 1;
    int sum = 0;
    for (int v : scope) {
      product *= y[v];
      sum += y[v];
    }
    boolean diagonal = scope.length == 2 && scope[0] == scope[1];
    double weighted = term.weight() * product;
    return switch (model.kind()) {
      case ISING, QUBO, SPIN_POLYNOMIAL, BIT_POLYNOMIAL, LATTICE, POISSON -> weighted;
      case SK -> scope.length == 1 ? weighted : diagonal ? -weighted : -2 * weighted;
      case BOLTZMANN -> diagonal ? -weighted / 2 : -weighted;
      case NEURAL -> diagonal ? -term.weight() * y[scope[0]] * (y[scope[0]] - 1) / 2 : -weighted;
      case FACTOR_GRAPH -> -Math.log(entry(model, term, y));
      case LOSS_NETWORK -> sum > term.weight() ? Double.POSITIVE_INFINITY : 0;
      case HARD_CORE -> product > 0 ? Double.POSITIVE_INFINITY : 0;
      case OWN_LOG_DENSITY -> -entry(model, term, y);
      case OWN_LOG_RATIO -> term.numbers()[0] - entry(model, term, y);
    };
  }

  /** A site's field, and its bonds to the next row and the next column of a torus. */
  private static void ofSite(int[] y, int site, int rows, double field, DoubleConsumer parts) {
    int columns = y.length / rows;
    parts.accept(-field * y[site]);
    if (rows > 1) {
      parts.accept(-y[site] * y[(site + columns) % y.length]);
    }
    if (columns > 1) {
      parts.accept(-y[site] * y[site - site % columns + (site + 1) % columns]);
    }
  }

  /** The last variable of a table changes fastest. */
  static double entry(Model model, Term table, int[] y) {
    int entry = 0;
    for (int v : table.variables()) {
      entry = entry * model.sizes()[v] + y[v];
    }
    return table.numbers()[entry];
  }
}
