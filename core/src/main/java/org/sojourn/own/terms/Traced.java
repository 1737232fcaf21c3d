package org.sojourn.own.terms;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Factor;
import org.sojourn.kernel.Kernel;
import org.sojourn.own.Box;
import org.sojourn.own.Change;
import org.sojourn.own.Evaluator;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;
import org.sojourn.own.formula.Formula;
import org.sojourn.own.formula.Structure;
import org.sojourn.own.formula.Terms;

/**
 * A log probability that is a {@link Formula}. Each of its terms goes to the quickest part that can
 * take it, and a move works out only the terms that it touches.
 */
public final class Traced implements LogP {
  /** The parts are made only once a chain needs them, since the formula may have a simpler form. */
  private record Parts(
      Tables tables,
      List<Columns> columns,
      @Nullable Cascade cascade,
      double cost,
      double neighbours,
      boolean finite) {}

  private final Terms terms;
  private final Box box;
  private @Nullable Parts parts;

  public Traced(Formula formula, int output, Box box) {
    this.box = box;
    terms = new Terms(new Structure(formula, box), output);
  }

  private synchronized Parts parts() {
    if (parts == null) {
      boolean[] taken = new boolean[terms.nodes.length];
      Tables tables = new Tables(terms, taken);
      List<Columns> columns = Columns.find(terms, taken);
      int[] rest = IntStream.range(0, taken.length).filter(term -> !taken[term]).toArray();
      Cascade cascade = rest.length == 0 ? null : new Cascade(terms, rest);
      double[] own = cascade == null ? new double[2] : cascade.costAndNeighbours();
      double cost = own[0] + tables.cost() + columns.stream().mapToDouble(Columns::cost).sum();
      double neighbours =
          own[1] + tables.neighbours() + columns.stream().mapToDouble(Columns::neighbours).sum();
      int size = Math.max(1, box.size());
      boolean finite =
          Double.isFinite(terms.constant)
              && Arrays.stream(terms.slopes).allMatch(Double::isFinite)
              && tables.isFinite()
              && (cascade == null || cascade.isFinite());
      parts =
          new Parts(
              tables,
              columns,
              cascade,
              5 + cost / size,
              Math.min(size, 1 + neighbours / size),
              finite);
    }
    return parts;
  }

  @Override
  public double cost() {
    return parts().cost;
  }

  @Override
  public double neighbours() {
    return parts().neighbours;
  }

  @Override
  public boolean knowsItsTerms() {
    return true;
  }

  @Override
  public boolean isFinite() {
    return parts().finite;
  }

  @Override
  public @Nullable List<Factor> tables(Predicate<int[]> wanted) {
    return SimplerForms.tables(terms);
  }

  @Override
  public boolean listQuadratic(Quadratic reader) {
    return SimplerForms.listQuadratic(terms, reader);
  }

  @Override
  public Evaluator evaluator(Kernel kernel) {
    return new Updates(parts(), kernel);
  }

  private final class Updates extends Evaluator {
    private final double[] slopes = terms.slopes;
    private final Part tables;
    private final Part[] others;
    private final Touched touched = new Touched(counts.length);

    Updates(Parts shared, Kernel kernel) {
      super(Traced.this.box);
      tables = shared.tables.start();
      others =
          Stream.concat(
                  shared.columns.stream().map(columns -> columns.start(kernel, counts)),
                  Stream.ofNullable(shared.cascade).map(Cascade::start))
              .toArray(Part[]::new);
    }

    @Override
    protected void evaluate(Change total) {
      total.replace(0, terms.constant);
      for (int c = 0; c < counts.length; c++) {
        total.replace(0, slopes[c] * counts[c]);
      }
      tables.evaluate(counts, total);
      for (Part part : others) {
        part.evaluate(counts, total);
      }
    }

    @Override
    protected void weigh(Move move, int times, Change result) {
      for (int k = 0; k < move.size; k++) {
        result.gain += slopes[move.components[k]] * (times * move.steps[k]);
      }
      tables.weigh(move, times, result);
      for (Part part : others) {
        part.weigh(move, times, result);
      }
    }

    @Override
    protected void keep(Move move, int times) {
      tables.keep(move, times);
      for (Part part : others) {
        part.keep(move, times);
      }
    }

    @Override
    public int touched(int component, int[] list) {
      touched.begin(list);
      touched.add(component);
      tables.touch(component, touched);
      for (Part part : others) {
        part.touch(component, touched);
      }
      return touched.end();
    }
  }
}
