package org.sojourn.own.terms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Checks;
import org.sojourn.density.Factor;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;
import org.sojourn.own.formula.Ancestors;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Op;
import org.sojourn.own.formula.Slopes;
import org.sojourn.own.formula.Structure;
import org.sojourn.own.formula.Terms;

/** Writes a formula as a quadratic function of bits, or as a sum of tables, where it is one. */
final class SimplerForms {
  /** A quadratic form may have so many pairs, and so many for each input in the formula. */
  private static final double PAIRS = 4e6;

  private static final double PAIRS_FOR_EACH = 4;

  /** The inputs that filling the tables may read: so many, and so many for each in the formula. */
  private static final double WORK = 5e7;

  private static final double WORK_FOR_EACH = 20;

  /**
   * A larger factor graph would take long to build, and gain nothing on the formula's own tables.
   */
  private static final int MOST_TABLES = 300_000;

  private SimplerForms() {}

  /**
   * As {@link LogP#tables}. It is also null if some entry is NaN or +∞, which a chain may never
   * meet.
   */
  static @Nullable List<Factor> tables(Terms terms) {
    Structure structure = terms.structure;
    Box box = structure.box;
    if (terms.nodes.length + box.size() > MOST_TABLES
        || Arrays.stream(terms.nodes).anyMatch(node -> structure.scope(node) == null)) {
      return null;
    }
    int[] states = box.states();
    List<Factor> tables = new ArrayList<>();
    tables.add(Factor.of(new int[0], states, new double[] {terms.constant}));
    for (int c = 0; c < states.length; c++) {
      double slope = terms.slopes[c];
      tables.add(
          Factor.of(
              new int[] {c},
              states,
              IntStream.range(0, states[c]).mapToDouble(count -> slope * count).toArray()));
    }
    Ancestors ancestors = new Ancestors(structure.formula);
    List<Terms.Keyed> groups = terms.byKey(term -> structure.scope(terms.nodes[term]));
    List<Piece> pieces = new ArrayList<>();
    double work = WORK + WORK_FOR_EACH * structure.formula.inputs.length;
    for (Terms.Keyed group : groups) {
      Piece piece = Piece.of(terms, group.terms(), Structure.MANY, ancestors);
      pieces.add(piece);
      work -= box.states(group.key()) * (piece.work() + group.key().length);
      if (work < 0) {
        return null;
      }
    }
    double[] values = structure.atZero.clone();
    for (int k = 0; k < groups.size(); k++) {
      int[] scope = groups.get(k).key();
      tables.add(Factor.of(scope, states, pieces.get(k).tabulate(scope, values)));
    }
    return tables.stream()
            .flatMapToDouble(table -> Arrays.stream(table.logs()))
            .allMatch(log -> log == Double.NEGATIVE_INFINITY || Checks.isUsable(log))
        ? tables
        : null;
  }

  /**
   * As {@link LogP#listQuadratic}. The reader may have been given some terms even if it returns
   * false.
   */
  static boolean listQuadratic(Terms terms, LogP.Quadratic reader) {
    Structure structure = terms.structure;
    if (!structure.box.isBinary()
        || !Arrays.stream(terms.nodes)
            .allMatch(node -> isOfTwoBits(structure, node) || factors(structure, node) != null)) {
      return false;
    }
    reader.constant(terms.constant);
    IntStream.range(0, terms.slopes.length).forEach(c -> reader.linear(c, terms.slopes[c]));
    Ancestors ancestors = new Ancestors(structure.formula);
    Slopes slopes = new Slopes(structure);
    double[] values = structure.atZero.clone();
    double work = PAIRS + PAIRS_FOR_EACH * structure.formula.inputs.length;
    for (int term = 0; term < terms.nodes.length; term++) {
      int node = terms.nodes[term];
      if (isOfTwoBits(structure, node)) {
        int[] scope = requireNonNull(structure.scope(node));
        listTable(
            scope,
            Piece.of(terms, new int[] {term}, Structure.MANY, ancestors).tabulate(scope, values),
            reader);
      } else {
        int[] factors = requireNonNull(factors(structure, node));
        Slopes.Form one = slopes.of(factors[0]);
        Slopes.Form other = slopes.of(factors[1]);
        work -= (double) one.components().length * other.components().length;
        if (work < 0) {
          return false;
        }
        listProduct(
            terms.weights[term],
            structure.atZero[factors[0]],
            one,
            structure.atZero[factors[1]],
            other,
            reader);
      }
      if (ancestors.work() + slopes.work()
          > 4 * (PAIRS + PAIRS_FOR_EACH * structure.formula.inputs.length)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isOfTwoBits(Structure structure, int node) {
    int[] scope = structure.scope(node);
    return scope != null && scope.length <= 2;
  }

  /** The two linear nodes whose product a node is, or null. */
  private static int @Nullable [] factors(Structure structure, int node) {
    Formula formula = structure.formula;
    Op op = formula.op(node);
    boolean squares =
        op == Op.SQUARE
            || (op == Op.POWER
                && structure.fixed[formula.input(node, 1)]
                && structure.atZero[formula.input(node, 1)] == 2);
    if (!squares && op != Op.MULTIPLY) {
      return null;
    }
    int one = formula.input(node, 0);
    int other = squares ? one : formula.input(node, 1);
    return structure.linear[one] && structure.linear[other] ? new int[] {one, other} : null;
  }

  private static void listTable(int[] scope, double[] table, LogP.Quadratic reader) {
    reader.constant(table[0]);
    reader.linear(scope[scope.length - 1], table[1] - table[0]);
    if (scope.length == 2) {
      reader.linear(scope[0], table[2] - table[0]);
      reader.pair(scope[0], scope[1], table[3] - table[2] - table[1] + table[0]);
    }
  }

  private static void listProduct(
      double weight,
      double oneAtZero,
      Slopes.Form one,
      double otherAtZero,
      Slopes.Form other,
      LogP.Quadratic reader) {
    reader.constant(weight * oneAtZero * otherAtZero);
    for (int j = 0; j < other.components().length; j++) {
      reader.linear(other.components()[j], weight * oneAtZero * other.slopes()[j]);
    }
    for (int i = 0; i < one.components().length; i++) {
      int component = one.components()[i];
      double slope = weight * one.slopes()[i];
      reader.linear(component, slope * otherAtZero);
      for (int j = 0; j < other.components().length; j++) {
        if (other.components()[j] == component) {
          reader.linear(component, slope * other.slopes()[j]);
        } else {
          reader.pair(component, other.components()[j], slope * other.slopes()[j]);
        }
      }
    }
  }
}
