package org.sojourn.own.moves;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sojourn.own.Move;

/**
 * The cells of a table with fixed totals for its rows and columns. Two points exchange their
 * columns. If no cell is missing, that connects all such tables, whatever the cells' upper bounds
 * (Rapallo and Yoshida, 2010).
 *
 * @param cells by row and column: the component there, or −1
 * @param rowOf by component, as is {@code columnOf}. Tables share both
 */
record TableMoves(int[] members, int[][] cells, int[] rowOf, int[] columnOf) implements MoveSet {
  /** With fewer of its cells than this, most exchanges would need a missing one. */
  private static final double SPARSEST = 0.25;

  /**
   * These equalities as a table, or null if they are none. The total of one row or column may be
   * left out, since the others imply it.
   *
   * @param sides room for each equality's side, which is 0 until it is known, and for its place
   *     there
   */
  static @Nullable TableMoves of(
      Equalities equalities, int[] block, int[] members, int[] sides, int[] rowOf, int[] columnOf) {
    // A row's entry is its number plus 1, and a column's the negative of that.
    int[] lines = {1, 0};
    sides[block[0]] = 1;
    int loneSide = 0;
    for (int equality : block) {
      for (int c : equalities.rows.get(equality).members()) {
        int first = equalities.starts[c];
        int degree = equalities.starts[c + 1] - first;
        int other =
            degree == 2 ? equalities.rowOf[first] + equalities.rowOf[first + 1] - equality : -1;
        int side = Integer.signum(sides[equality]);
        if (degree > 2
            || equalities.coefficients[first] != 1
            || equalities.coefficients[first + degree - 1] != 1
            || (other < 0 ? loneSide == -side : Integer.signum(sides[other]) == side)) {
          return null;
        }
        if (other < 0) {
          loneSide = side;
        } else if (sides[other] == 0) {
          sides[other] = -side * ++lines[side > 0 ? 1 : 0];
        }
        (side > 0 ? rowOf : columnOf)[c] = Math.abs(sides[equality]) - 1;
        (side > 0 ? columnOf : rowOf)[c] = other < 0 ? -1 : Math.abs(sides[other]) - 1;
      }
    }
    return filled(
        members,
        lines[0] + (loneSide < 0 ? 1 : 0),
        lines[1] + (loneSide > 0 ? 1 : 0),
        rowOf,
        columnOf);
  }

  private static @Nullable TableMoves filled(
      int[] members, int rows, int columns, int[] rowOf, int[] columnOf) {
    if (rows < 2 || columns < 2 || SPARSEST * rows * columns > members.length) {
      return null;
    }
    int[][] cells = new int[rows][columns];
    Arrays.stream(cells).forEach(row -> Arrays.fill(row, -1));
    for (int c : members) {
      rowOf[c] = Math.floorMod(rowOf[c], rows);
      columnOf[c] = Math.floorMod(columnOf[c], columns);
      if (cells[rowOf[c]][columnOf[c]] >= 0) {
        return null;
      }
      cells[rowOf[c]][columnOf[c]] = c;
    }
    return new TableMoves(members, cells, rowOf, columnOf);
  }

  boolean isComplete() {
    return members.length == cells.length * cells[0].length;
  }

  @Override
  public void sweep(Mover chain) {
    int points = chain.listPoints(members);
    if (points >= 0) {
      for (int tries = points < 2 ? 0 : members.length / 2; tries > 0; tries--) {
        exchange(chain, chain.random.below(points), chain.random.below(points));
      }
      return;
    }
    for (int one : members) {
      int row = (rowOf[one] + 1 + chain.random.below(cells.length - 1)) % cells.length;
      int column = (columnOf[one] + 1 + chain.random.below(cells[0].length - 1)) % cells[0].length;
      if (cells[row][column] >= 0 && build(chain.move, one, cells[row][column])) {
        chain.along(chain.move);
      }
    }
  }

  private void exchange(Mover chain, int onePoint, int otherPoint) {
    int one = chain.list[onePoint];
    int other = chain.list[otherPoint];
    if (rowOf[one] != rowOf[other]
        && columnOf[one] != columnOf[other]
        && build(chain.move, one, other)) {
      int oneTo = chain.move.components[2];
      int otherTo = chain.move.components[3];
      int[] counts = chain.counts;
      if (chain.attempt(
          chain.move,
          (counts[oneTo] + 1.0) * (counts[otherTo] + 1.0) / counts[one] / counts[other])) {
        chain.list[onePoint] = oneTo;
        chain.list[otherPoint] = otherTo;
      }
    }
  }

  /** Returns false if a cell that the points would move to is missing. */
  private boolean build(Move move, int one, int other) {
    int oneTo = cells[rowOf[one]][columnOf[other]];
    int otherTo = cells[rowOf[other]][columnOf[one]];
    move.only(one, -1).and(other, -1).and(oneTo, 1).and(otherTo, 1);
    return oneTo >= 0 && otherTo >= 0;
  }

  @Override
  public double steps() {
    return 3.0 * members.length;
  }
}
