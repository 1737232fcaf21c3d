package org.sojourn.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.density.Factor;
import org.sojourn.density.own.OwnDensity;
import org.sojourn.exact.Budget;
import org.sojourn.exact.Elimination;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;
import org.sojourn.own.formula.Terms;
import org.sojourn.own.moves.Equalities;
import org.sojourn.own.moves.Equality;

/**
 * A user's own model as it was defined, from which its targets are made: clamped, or in a simpler
 * form that has quicker engines.
 *
 * @param moves by variable, as are the equalities and the start
 * @param function gives the log probability within some bounds, and may try it at the given counts
 */
record OwnModel(
    Equalities within,
    List<Equality> equalities,
    List<Move> moves,
    int[] start,
    BiFunction<Box, int[], LogP> function,
    LogP logP) {
  /** A variable with more states is no site of a factor graph, and nor are so many in all. */
  private static final int MOST_STATES = 2048;

  private static final int MOST_STATES_IN_ALL = 4_000_000;

  /**
   * A factor graph that cannot be eliminated is sampled as one only if its tables are this small.
   */
  private static final int SMALL_TABLE = 256;

  private static final int SMALL_SCOPE = 3;

  /** The bytes and the rough nanoseconds that elimination may use, if it is to be counted on. */
  private static final double MEMORY = 4e8;

  private static final double WORK = 2e9;

  /** The bounds are narrowed to what the equalities leave. */
  static OwnModel of(
      Box box,
      List<Equality> equalities,
      List<Move> moves,
      int[] start,
      BiFunction<Box, int[], LogP> function) {
    Box narrowed = equalities.isEmpty() ? box : new Equalities(box, equalities).narrowed();
    return new OwnModel(
        new Equalities(narrowed, equalities),
        equalities,
        moves,
        start,
        function,
        function.apply(narrowed, narrowed.nearest(start)));
  }

  /** The counts of the start, or of the nearest state within the bounds. */
  int[] wanted() {
    return within.box.nearest(start);
  }

  Target target() {
    Box box = within.box;
    List<Move> free = new ArrayList<>();
    for (Move move : moves) {
      if (Arrays.stream(move.components).allMatch(variable -> box.componentOf[variable] >= 0)) {
        Move own = new Move(move.size);
        IntStream.range(0, move.size)
            .forEach(k -> own.and(box.componentOf[move.components[k]], move.steps[k]));
        free.add(own);
      }
    }
    OwnDensity density = new OwnDensity(logP, within, free, wanted());
    if (box.size() == 0 && !density.allows(new int[0])) {
      throw new InputException(
          "no state is allowed: only one keeps the bounds, and its log probability is minus"
              + " infinity");
    }
    return new Target(density, box.layout(), this);
  }

  OwnModel clamped(Map<Integer, Integer> values, List<String> labels) {
    int[] low = within.box.low.clone();
    int[] high = within.box.high.clone();
    values.forEach(
        (variable, value) -> {
          if (value < low[variable] || value > high[variable]) {
            throw new InputException(
                "'%s' cannot be %d, because the model keeps it from %d %s",
                labels.get(variable),
                value,
                low[variable],
                high[variable] == Box.UNBOUNDED ? "up" : "to " + high[variable]);
          }
          low[variable] = value;
          high[variable] = value;
        });
    return of(new Box(low, high), equalities, moves, start, function);
  }

  /** As {@link Target#simplest}, or null if it has no simpler form. */
  @Nullable Target simpler(Target.Wanted wanted, Deadline deadline) {
    if (within.box.size() == 0) {
      return null;
    }
    Target quadratic = within.isEmpty() && moves.isEmpty() ? quadratic() : null;
    return quadratic != null || wanted == Target.Wanted.COUNTS
        ? quadratic
        : graph(wanted, deadline);
  }

  private @Nullable Target quadratic() {
    QuadraticModel model = QuadraticModel.qubo(within.box.size());
    boolean[] usable = {true};
    boolean listed =
        logP.listQuadratic(
            new LogP.Quadratic() {
              @Override
              public void constant(double value) {
                add(value, model::addOffset);
              }

              @Override
              public void linear(int component, double value) {
                add(value, energy -> model.addLinear(component, energy));
              }

              @Override
              public void pair(int one, int other, double value) {
                add(value, energy -> model.addPair(one, other, energy));
              }

              private void add(double value, DoubleConsumer term) {
                usable[0] &= Math.abs(value) < Terms.HUGE;
                if (usable[0] && value != 0) {
                  term.accept(-value);
                }
              }
            });
    return listed && usable[0]
        ? new Target(model.at(1).density(), within.box.layout(), Scale.PLAIN)
        : null;
  }

  private @Nullable Target graph(Target.Wanted wanted, Deadline deadline) {
    Box box = within.box;
    if (Arrays.stream(box.ranges).anyMatch(range -> range >= MOST_STATES)
        || Arrays.stream(box.ranges).asLongStream().sum() > MOST_STATES_IN_ALL) {
      return null;
    }
    List<Factor> constraints = within.tables();
    List<Factor> terms = constraints == null ? null : logP.tables(within::holdAt);
    if (terms == null || constraints == null) {
      return null;
    }
    List<Factor> tables = Stream.concat(terms.stream(), constraints.stream()).toList();
    boolean small =
        moves.isEmpty()
            && tables.stream()
                .allMatch(
                    table ->
                        table.scope().length <= SMALL_SCOPE
                            && table.logs().length <= SMALL_TABLE
                            && !table.hasZeros());
    if (!small && wanted == Target.Wanted.SAMPLED) {
      return null;
    }
    int[] states = new int[box.low.length];
    Arrays.setAll(states, v -> box.high[v] - box.low[v] + 1);
    FactorGraph graph = new FactorGraph(states);
    tables.forEach(
        table ->
            graph.addLogFactor(
                Arrays.stream(table.scope()).map(c -> box.variableOf[c]).toArray(), table.logs()));
    Target sites = graph.at(1);
    boolean serves =
        small
            || wanted == Target.Wanted.TABLES
            || Elimination.plan(sites.density(), new Budget(MEMORY, WORK, false, deadline)) != null;
    return serves
        ? new Target(sites.density(), sites.layout().startingAt(box.low), Scale.PLAIN)
        : null;
  }
}
