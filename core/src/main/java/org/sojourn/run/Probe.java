package org.sojourn.run;

import java.util.Arrays;
import org.sojourn.density.State;
import org.sojourn.density.graph.FactorState;
import org.sojourn.kernel.Randomness;

/**
 * Asks why some components never moved. Each is forced to another value, held there while the rest
 * adapt, and let go. If they all come back, their other values are merely rare. If not, the chain
 * has found a mode that the run never saw.
 *
 * @param escaped a component from which the chain did not come back, or −1
 * @param tried how many were forced
 * @param longest the most sweeps that a return took
 */
record Probe(int escaped, int tried, int longest) {
  static final Probe NOT_NEEDED = new Probe(-1, 0, 1);

  private static final int HELD_SWEEPS = 5;
  private static final int PATIENCE = 300;
  private static final int FEWEST_TRIED = 8;

  /** In rough nanoseconds. */
  private static final double WORK = 1e8;

  /** Forces the constant components, in random order, from a state of the run. */
  static Probe of(Request request, int[] usual, int[] constants) {
    Randomness random = new Randomness(request.options.seed, request.options.chains + 2);
    Walker walker =
        new Walker(
            request.density.newState(request.kernel, usual.clone()),
            request.density.isBinary(),
            random);
    double sweeps = WORK / (usual.length * request.density.visitCost());
    int tried = 0;
    int longest = 1;
    for (int k : random.permutation(constants.length)) {
      if (tried >= FEWEST_TRIED && sweeps < 0) {
        break;
      }
      int component = constants[k];
      if (!walker.force(component, request.density.isDownwardClosed())) {
        continue;
      }
      for (int sweep = 0; sweep < HELD_SWEEPS; sweep++) {
        walker.sweep(component);
      }
      int waited = 0;
      while (Arrays.stream(constants).anyMatch(c -> walker.state.counts()[c] != usual[c])) {
        if (++waited > PATIENCE) {
          return new Probe(component, tried + 1, longest);
        }
        walker.sweep(-1);
      }
      tried++;
      longest = Math.max(longest, waited);
      sweeps -= HELD_SWEEPS + waited;
    }
    return new Probe(-1, tried, longest);
  }

  /** A plain local sampler that can hold one component still. */
  private static final class Walker {
    private final State state;
    private final boolean binary;
    private final Randomness random;
    private final double[] logs;

    Walker(State state, boolean binary, Randomness random) {
      this.state = state;
      this.binary = binary;
      this.random = random;
      logs =
          new double
              [state instanceof FactorState graph
                  ? Arrays.stream(graph.layout().states()).max().orElse(0)
                  : 0];
    }

    /** Returns false if the component can take no other value, even from the empty state. */
    boolean force(int component, boolean mayEmpty) {
      int[] counts = state.counts();
      if (!mayEmpty) {
        return false;
      }
      if (counts[component] > 0) {
        state.change(component, -1);
        return true;
      }
      if (state instanceof FactorState graph) {
        vacate(graph, graph.layout().variableOf(component));
      }
      if (state.isBlocked(component)) {
        int[] before = counts.clone();
        Arrays.fill(counts, 0);
        state.refresh();
        if (state.isBlocked(component)) {
          System.arraycopy(before, 0, counts, 0, counts.length);
          state.refresh();
          return false;
        }
      }
      state.change(component, 1);
      return true;
    }

    private static void vacate(FactorState graph, int variable) {
      graph.set(variable, graph.layout().base()[variable], 0);
    }

    void sweep(int held) {
      if (state instanceof FactorState graph) {
        int skipped = held < 0 ? -1 : graph.layout().variableOf(held);
        for (int v = 0; v < graph.layout().size(); v++) {
          if (v != skipped) {
            graph.conditional(v, logs);
            graph.set(v, random.byLogWeight(logs, graph.layout().states()[v]), 0);
          }
        }
        return;
      }
      int[] counts = state.counts();
      for (int i = 0; i < counts.length; i++) {
        int delta = binary ? 1 - 2 * counts[i] : 2 * random.below(2) - 1;
        int lower = Math.min(counts[i], counts[i] + delta);
        // Barker's rule, which on a binary component is Gibbs's.
        if (i != held
            && lower >= 0
            && random.uniform() * (1 + Math.pow(state.ratio(i, lower) / (lower + 1), -delta)) < 1) {
          state.change(i, delta);
        }
      }
    }
  }
}
