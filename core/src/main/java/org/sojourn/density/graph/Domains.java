package org.sojourn.density.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Factor;
import org.sojourn.kernel.random.Randomness;

/**
 * The states that the zeros of a factor graph leave to each variable. It prunes by arc consistency,
 * and finds a feasible assignment by backtracking.
 */
public final class Domains {
  /** Table entries that a search may read while it is backtracking. */
  private static final long SEARCH_LIMIT = 300_000_000;

  private final Factors factors;
  private final int[] states;
  private final int[] firstPlace;
  private final BitSet removed = new BitSet();
  private final IntArrayList trail = new IntArrayList();
  private long work;

  /** Throws if the evidence and the zeros plainly leave no state. */
  Domains(Factors factors, Map<Integer, Integer> evidence) {
    this.factors = factors;
    states = factors.states;
    firstPlace = new int[states.length + 1];
    for (int v = 0; v < states.length; v++) {
      firstPlace[v + 1] = firstPlace[v] + states[v];
    }
    evidence.forEach(this::restrict);
    if (!propagate(factors.all)) {
      throw noState();
    }
    trail.clear();
  }

  static InputException noState() {
    return new InputException(
        "no state has positive probability: the zeros in the tables, with any evidence, rule them"
            + " all out");
  }

  public boolean allows(int variable, int state) {
    return !removed.get(firstPlace[variable] + state);
  }

  public int[] allowed(int variable) {
    return IntStream.range(0, states[variable]).filter(state -> allows(variable, state)).toArray();
  }

  /** The states that a variable can take from any feasible assignment without meeting a zero. */
  int[] safeStates(int variable) {
    return Arrays.stream(allowed(variable)).filter(state -> isSafe(variable, state)).toArray();
  }

  private boolean isSafe(int variable, int state) {
    for (Factor factor : factors.around[variable]) {
      int stride = factor.strideOf(variable);
      for (int entry = 0; factor.hasZeros() && entry < factor.logs().length; entry++) {
        if (factor.isZero(entry + stride * (state - entry / stride % states[variable]))
            && isLive(factor, entry)) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * A random assignment with positive probability, or null if it gives up. It uses these domains
   * up.
   */
  int @Nullable [] search(Randomness random) {
    int[] order = random.permutation(states.length);
    int[] values = new int[states.length];
    int[] marks = new int[states.length];
    long wasted = 0;
    int depth = 0;
    while (depth < order.length) {
      int variable = order[depth];
      int[] options = allowed(variable);
      marks[depth] = trail.size();
      values[variable] = options[random.below(options.length)];
      restrict(variable, values[variable]);
      long before = work;
      boolean consistent =
          options.length == 1 || propagate(Arrays.asList(factors.around[variable]));
      depth++;
      while (!consistent) {
        if (--depth < 0) {
          throw noState();
        }
        while (trail.size() > marks[depth]) {
          removed.clear(trail.popInt());
        }
        int failed = order[depth];
        remove(failed, values[failed]);
        consistent = allowed(failed).length > 0 && propagate(Arrays.asList(factors.around[failed]));
        wasted += 100 + work - before;
        before = work;
      }
      if (wasted > SEARCH_LIMIT) {
        return null;
      }
    }
    return values;
  }

  private void restrict(int variable, int kept) {
    for (int state = 0; state < states[variable]; state++) {
      if (state != kept) {
        remove(variable, state);
      }
    }
  }

  private boolean remove(int variable, int state) {
    boolean wasAllowed = allows(variable, state);
    if (wasAllowed) {
      removed.set(firstPlace[variable] + state);
      trail.add(firstPlace[variable] + state);
    }
    return wasAllowed;
  }

  private boolean isLive(Factor factor, int entry) {
    return !factor.isZero(entry) && allows(factor, entry);
  }

  boolean allows(Factor factor, int entry) {
    for (int k = 0; k < factor.scope().length; k++) {
      if (!allows(factor.scope()[k], factor.stateAt(entry, k, states))) {
        return false;
      }
    }
    return true;
  }

  private boolean propagate(List<Factor> changed) {
    Deque<Factor> queue = new ArrayDeque<>(changed);
    while (!queue.isEmpty()) {
      Factor factor = queue.remove();
      if (factor.hasZeros() && !revise(factor, queue)) {
        return false;
      }
    }
    return true;
  }

  private boolean revise(Factor factor, Deque<Factor> queue) {
    int[] scope = factor.scope();
    boolean[][] supported =
        Arrays.stream(scope).mapToObj(v -> new boolean[states[v]]).toArray(boolean[][]::new);
    boolean anyLive = false;
    work += 50 + factor.logs().length;
    for (int entry = 0; entry < factor.logs().length; entry++) {
      if (isLive(factor, entry)) {
        anyLive = true;
        for (int k = 0; k < scope.length; k++) {
          supported[k][factor.stateAt(entry, k, states)] = true;
        }
      }
    }
    for (int k = 0; anyLive && k < scope.length; k++) {
      boolean pruned = false;
      for (int state = 0; state < supported[k].length; state++) {
        pruned |= !supported[k][state] && remove(scope[k], state);
      }
      if (pruned) {
        Collections.addAll(queue, factors.around[scope[k]]);
      }
    }
    return anyLive;
  }
}
