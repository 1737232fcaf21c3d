package org.sojourn.ladder;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sojourn.archive.Archive;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.Reference;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.sweep.SiteRule;

/** A factor graph's path, where each rung moves one variable at a time. */
final class GraphTempering extends GraphPath {
  /** The sums that each replica keeps: over the network's tables, and over the others. */
  static final int KEPT = 0;

  static final int KEPT_ZEROS = 1;
  static final int TEMPERED = 2;
  static final int TEMPERED_ZEROS = 3;
  static final int SUMS = 4;

  /** A finite table, and the sum that it adds to. */
  record Term(int sum, int[] scope, int[] strides, double[] table) {}

  final SiteRule rule;
  final Term[] terms;

  final NeighbourTerms[][] neighbourTerms;

  /** For each variable, the larger terms that hold it. */
  final int[][] around;

  /** And its stride in each. */
  final int[][] strides;

  /** Where each variable's states begin among those of all variables. */
  final int[] firstState;

  GraphTempering(Layout layout, Reference reference, SiteRule rule) {
    super(layout, reference);
    this.rule = rule;
    terms =
        Stream.concat(
                reference.tables().stream().flatMap(table -> split(table, KEPT, KEPT_ZEROS)),
                reference.rest().stream().flatMap(table -> split(table, TEMPERED, TEMPERED_ZEROS)))
            .toArray(Term[]::new);
    int[] degree = new int[layout.size()];
    Arrays.stream(terms)
        .filter(term -> term.scope.length > 2)
        .forEach(term -> Arrays.stream(term.scope).forEach(v -> degree[v]++));
    around = Arrays.stream(degree).mapToObj(int[]::new).toArray(int[][]::new);
    strides = Arrays.stream(degree).mapToObj(int[]::new).toArray(int[][]::new);
    for (int t = 0; t < terms.length; t++) {
      for (int k = 0; terms[t].scope.length > 2 && k < terms[t].scope.length; k++) {
        int v = terms[t].scope[k];
        around[v][--degree[v]] = t;
        strides[v][degree[v]] = terms[t].strides[k];
      }
    }
    firstState = new int[layout.size() + 1];
    for (int v = 0; v < layout.size(); v++) {
      firstState[v + 1] = firstState[v] + layout.states()[v];
    }
    neighbourTerms = NeighbourTerms.of(terms, firstState);
  }

  private static Stream<Term> split(Factor factor, int logs, int zeros) {
    if (!factor.hasZeros()) {
      return Stream.of(new Term(logs, factor.scope(), factor.strides(), factor.logs()));
    }
    return Stream.of(
        new Term(
            logs,
            factor.scope(),
            factor.strides(),
            Arrays.stream(factor.logs()).map(log -> Double.isFinite(log) ? log : 0).toArray()),
        new Term(
            zeros,
            factor.scope(),
            factor.strides(),
            Arrays.stream(factor.logs()).map(log -> Double.isFinite(log) ? 0 : 1).toArray()));
  }

  @Override
  public double sweepCost() {
    return 60
        + 15.0 * firstState[layout.size()]
        + Arrays.stream(terms)
            .mapToDouble(
                term ->
                    (term.scope.length > 2 ? term.scope.length : 0.5)
                        * Arrays.stream(term.scope).map(v -> layout.states()[v]).sum())
            .sum();
  }

  @Override
  public Replicas start(int[][] snapshots, Randomness random) {
    return new OneByOne(
        Arrays.stream(snapshots)
            .map(values -> new GraphReplica(this, values.clone(), random))
            .toArray(GraphReplica[]::new),
        layout);
  }

  private record OneByOne(GraphReplica[] all, Layout layout) implements Replicas {
    @Override
    public void place(int replica, double power, double logActivity) {
      all[replica].power = power;
      all[replica].logActivity = logActivity;
    }

    @Override
    public void sweep() {
      for (GraphReplica replica : all) {
        replica.sweep();
      }
    }

    @Override
    public double tempered(int replica) {
      return all[replica].totals[TEMPERED];
    }

    @Override
    public long tally(int replica) {
      return (long) all[replica].totals[TEMPERED_ZEROS];
    }

    @Override
    public double energy(int replica) {
      return -(tempered(replica) + all[replica].totals[KEPT]);
    }

    @Override
    public boolean isFeasible(int replica) {
      return tally(replica) == 0;
    }

    @Override
    public void read(int replica, int[] counts) {
      layout.write(all[replica].values, counts);
    }

    @Override
    public int[] snapshot(int replica) {
      return all[replica].values.clone();
    }

    @Override
    public void refresh() {
      for (GraphReplica replica : all) {
        replica.refresh();
      }
    }

    @Override
    public void transfer(Archive archive) {
      for (GraphReplica replica : all) {
        archive.values(replica.values);
      }
    }
  }
}
