package org.sojourn.density.graph;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.ISolver;
import org.sat4j.specs.TimeoutException;
import org.sojourn.InputException;
import org.sojourn.density.Factor;
import org.sojourn.kernel.random.Randomness;

/**
 * Finds a feasible assignment with Sat4j, whose learning and restarts succeed where backtracking
 * thrashes.
 */
final class Satisfier {
  private static final int MOST_CONFLICTS = 1_000_000;
  private static final int MOST_CLAUSES = 10_000_000;

  private Satisfier() {}

  /** The literals are numbered at random, so each call finds another assignment. */
  static int[] search(Factors factors, Domains domains, Randomness random) {
    int[] states = factors.states;
    int[] numbers = random.permutation(Arrays.stream(states).sum());
    int[][] literals = new int[states.length][];
    ISolver solver = SolverFactory.newDefault();
    solver.newVar(numbers.length);
    solver.setTimeoutOnConflicts(MOST_CONFLICTS);
    try {
      for (int v = 0, first = 0; v < states.length; first += states[v++]) {
        int[] own =
            Arrays.stream(numbers, first, first + states[v]).map(number -> number + 1).toArray();
        literals[v] = own;
        solver.addExactly(
            new VecInt(Arrays.stream(domains.allowed(v)).map(state -> own[state]).toArray()), 1);
      }
      for (Factor factor : factors.all) {
        forbidZeros(factor, states, domains, literals, solver);
      }
      if (!solver.isSatisfiable()) {
        throw Domains.noState();
      }
    } catch (ContradictionException e) {
      throw Domains.noState();
    } catch (TimeoutException e) {
      throw gaveUp();
    }
    return IntStream.range(0, states.length)
        .map(
            v ->
                Arrays.stream(domains.allowed(v))
                    .filter(state -> solver.model(literals[v][state]))
                    .findFirst()
                    .orElseThrow())
        .toArray();
  }

  private static void forbidZeros(
      Factor factor, int[] states, Domains domains, int[][] literals, ISolver solver)
      throws ContradictionException {
    for (int entry = 0; factor.hasZeros() && entry < factor.logs().length; entry++) {
      if (factor.isZero(entry) && domains.allows(factor, entry)) {
        VecInt clause = new VecInt();
        for (int k = 0; k < factor.scope().length; k++) {
          clause.push(-literals[factor.scope()[k]][factor.stateAt(entry, k, states)]);
        }
        solver.addClause(clause);
        if (solver.nConstraints() > MOST_CLAUSES) {
          throw gaveUp();
        }
      }
    }
  }

  private static InputException gaveUp() {
    return new InputException(
        "the search for a state with positive probability gave up; the zeros in the tables may"
            + " leave none");
  }
}
