package org.sojourn.crosscheck;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler.NormalizedGaussian;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Op;

/**
 * A random log probability, built twice at once: as a formula, and as plain Java that shares no
 * code with it.
 */
public final class RandomFormula {
  /** A node, and the same number worked out directly. */
  private record Term(int node, ToDoubleFunction<int[]> value) {
    double at(int[] y) {
      return value.applyAsDouble(y);
    }
  }

  public final Formula formula;
  public final int output;
  public final ToDoubleFunction<int[]> logP;

  private final UniformRandomProvider random;
  private final int[] low;
  private final int[] high;
  private final Formula.Builder nodes;

  /** The bounds only set the scale of the terms. */
  public RandomFormula(UniformRandomProvider random, int[] low, int[] high, boolean mayForbid) {
    this.random = random;
    this.low = low;
    this.high = high;
    nodes = new Formula.Builder(low.length);
    List<Term> terms = new ArrayList<>();
    for (int v = 0; v < low.length; v++) {
      double width = high[v] - low[v] + 1.0;
      Term away =
          combine(
              Op.SUBTRACT,
              variable(v),
              constant(low[v] + random.nextDouble() * width / 2),
              (a, b) -> a - b);
      terms.add(times(-(width > 10 ? 60 : 3) / width / width, map(Op.SQUARE, away, x -> x * x)));
    }
    for (int k = 1 + random.nextInt(1 + low.length); k > 0; k--) {
      terms.add(times(NormalizedGaussian.of(random).sample(), term()));
    }
    if (random.nextInt(4) == 0) {
      terms.add(regression());
    }
    for (int k = mayForbid ? 1 + random.nextInt(2) : 0; k > 0; k--) {
      terms.add(constraint());
    }
    Term total = sum(terms, terms.stream().mapToDouble(any -> 1).toArray());
    formula = nodes.build();
    output = total.node;
    logP = total.value;
  }

  private Term term() {
    return switch (random.nextInt(10)) {
      case 0 -> combine(Op.MULTIPLY, smooth(), smooth(), (a, b) -> a * b);
      case 1 ->
          combine(Op.LOGADDEXP, smooth(), smooth(), (a, b) -> Math.log(Math.exp(a) + Math.exp(b)));
      case 2 -> map(Op.SIN, whole(), Math::sin);
      case 3 -> map(Op.LOG1P, map(Op.ABSOLUTE, whole(), Math::abs), Math::log1p);
      case 4 -> where(less(whole(), whole()), smooth(), term());
      case 5 -> combine(Op.EQUAL, anyVariable(), anyVariable(), (a, b) -> a == b ? 1 : 0);
      case 6 -> combine(Op.MAXIMUM, term(), smooth(), Math::max);
      case 7 ->
          map(
              Op.TANH,
              sum(
                  Stream.generate(this::bump).limit(9).toList(),
                  random.doubles(9, -1, 1).toArray()),
              Math::tanh);
      case 8 -> lookup();
      default -> pick();
    };
  }

  private Term bump() {
    return map(Op.COS, smooth(), Math::cos);
  }

  private Term place(int places) {
    return combine(
        Op.REMAINDER, whole(), constant(places), (a, b) -> Math.floorMod((long) a, places));
  }

  private Term lookup() {
    double[] table = random.doubles(5, -1, 1).toArray();
    Term place = place(table.length);
    return new Term(nodes.lookup(table, place.node), y -> table[(int) place.at(y)]);
  }

  private Term pick() {
    Term place = place(2);
    Term[] options = {smooth(), smooth()};
    return new Term(
        nodes.apply(Op.PICK, place.node, options[0].node, options[1].node),
        y -> options[(int) place.at(y)].at(y));
  }

  /** Twenty rows of one smooth function of a dense product. */
  private Term regression() {
    List<Term> rows = new ArrayList<>();
    int kind = random.nextInt(3);
    for (int row = 0; row < 20; row++) {
      Term odds = smooth(IntStream.range(0, low.length).toArray());
      rows.add(
          kind == 0
              ? map(Op.LOG_EXPIT, odds, x -> -Math.log(1 + Math.exp(-x)))
              : kind == 1
                  ? map(Op.LOG1P, map(Op.EXP, odds, Math::exp), Math::log1p)
                  : map(
                      Op.LOG,
                      combine(
                          Op.ADD,
                          map(Op.EXPIT, odds, x -> 1 / (1 + Math.exp(-x))),
                          constant(random.nextDouble()),
                          Double::sum),
                      Math::log));
    }
    return sum(rows, random.doubles(rows.size(), -0.5, 0.5).toArray());
  }

  /** A capacity, an order, a hole or a parity. */
  private Term constraint() {
    int[] some = someVariables();
    Term total =
        sum(
            Arrays.stream(some).mapToObj(RandomFormula::variable).toList(),
            Arrays.stream(some).mapToDouble(any -> 1).toArray());
    int typical = Arrays.stream(some).map(v -> low[v] + (high[v] - low[v] + 2) / 3).sum();
    return switch (random.nextInt(5)) {
      case 0, 1 ->
          where(
              less(total, constant(typical + 0.5)),
              constant(0),
              constant(Double.NEGATIVE_INFINITY));
      case 2 ->
          map(
              Op.LOG,
              combine(Op.LESS_EQUAL, anyVariable(), anyVariable(), (a, b) -> a <= b ? 1 : 0),
              Math::log);
      case 3 ->
          times(
              0.2,
              map(
                  Op.LOG,
                  map(
                      Op.ABSOLUTE,
                      combine(Op.SUBTRACT, total, constant(typical), (a, b) -> a - b),
                      Math::abs),
                  Math::log));
      default -> map(Op.LOG, place(2), Math::log);
    };
  }

  private int[] someVariables() {
    return random.ints(0, low.length).distinct().limit(1 + random.nextInt(low.length)).toArray();
  }

  private Term smooth() {
    return smooth(someVariables());
  }

  /** A sum whose spread is about 1. */
  private Term smooth(int[] some) {
    return sum(
        Arrays.stream(some)
            .mapToObj(v -> combine(Op.SUBTRACT, variable(v), constant(low[v]), (a, b) -> a - b))
            .toList(),
        Arrays.stream(some)
            .mapToDouble(
                v ->
                    2
                        * NormalizedGaussian.of(random).sample()
                        / (high[v] - low[v] + 1)
                        / Math.sqrt(some.length))
            .toArray());
  }

  private Term whole() {
    int[] some = someVariables();
    return sum(
        Arrays.stream(some).mapToObj(RandomFormula::variable).toList(),
        random.ints(some.length, -2, 4).asDoubleStream().toArray());
  }

  private Term anyVariable() {
    return variable(random.nextInt(low.length));
  }

  private static Term variable(int variable) {
    return new Term(variable, y -> y[variable]);
  }

  private Term constant(double value) {
    return new Term(nodes.constant(value), y -> value);
  }

  private Term times(double factor, Term term) {
    return combine(Op.MULTIPLY, constant(factor), term, (a, b) -> a * b);
  }

  private Term less(Term one, Term other) {
    return combine(Op.LESS, one, other, (a, b) -> a < b ? 1 : 0);
  }

  private Term map(Op op, Term term, DoubleUnaryOperator function) {
    return new Term(nodes.apply(op, term.node), y -> function.applyAsDouble(term.at(y)));
  }

  private Term combine(Op op, Term one, Term other, DoubleBinaryOperator function) {
    return new Term(
        nodes.apply(op, one.node, other.node), y -> function.applyAsDouble(one.at(y), other.at(y)));
  }

  private Term where(Term test, Term yes, Term no) {
    return new Term(
        nodes.apply(Op.WHERE, test.node, yes.node, no.node),
        y -> test.at(y) != 0 ? yes.at(y) : no.at(y));
  }

  private Term sum(List<Term> terms, double[] weights) {
    Term[] all = terms.toArray(Term[]::new);
    return new Term(
        nodes.sum(terms.stream().mapToInt(Term::node).toArray(), weights),
        y -> {
          double sum = 0;
          for (int k = 0; k < all.length; k++) {
            sum += weights[k] * all[k].at(y);
          }
          return sum;
        });
  }
}
