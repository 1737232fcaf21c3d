package org.sojourn.own.moves;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.own.Move;

/**
 * The whole-number directions that keep some equalities. Euclid's algorithm on A's columns clears
 * one row at a time, and the columns that are left are a basis of all such directions. Where every
 * pivot is ±1, they are eⱼ − B⁻¹aⱼ, with B the greedy choice of columns in the order given.
 */
@SuppressWarnings("ReferenceEquality") // Two columns may be alike.
final class Lattice {
  /** The entries that one basis may read. */
  private static final double WORK = 3e7;

  /** Directions are shortened against each other only where there are this few. */
  private static final int MOST_SHORTENED = 150;

  private static final int SHORTENING_PASSES = 8;

  /**
   * Each is a direction, by component, with what it adds to each row under that row's complement.
   */
  private final List<Int2LongOpenHashMap> columns = new ArrayList<>();

  /**
   * What is left of the totals, under the same keys, with the negative of the counts that gave the
   * rest.
   */
  private final Int2LongOpenHashMap totals = new Int2LongOpenHashMap();

  private double work;

  private Lattice(Equalities equalities, int[] block, int[] order) {
    for (int component : order) {
      Int2LongOpenHashMap column = new Int2LongOpenHashMap(4);
      column.put(component, 1);
      for (int edge = equalities.starts[component];
          edge < equalities.starts[component + 1];
          edge++) {
        column.put(~equalities.rowOf[edge], equalities.coefficients[edge]);
      }
      columns.add(column);
    }
    Arrays.stream(block).forEach(row -> totals.put(~row, equalities.rows.get(row).total()));
  }

  /** A basis, one solution by component if it was found, and the entries that finding them read. */
  record Basis(List<Move> directions, @Nullable Int2LongMap solution, double work) {}

  /**
   * A basis for these rows. It is empty if the work or the numbers grew too large.
   *
   * @param order the rows' components, with those first that have the most room to move
   * @throws InputException if no whole numbers keep the rows, whatever their bounds
   */
  static Basis of(Equalities equalities, int[] block, int[] order) {
    Lattice lattice = new Lattice(equalities, block, order);
    try {
      for (int row : block) {
        lattice.clear(~row);
      }
      Int2LongOpenHashMap solution = new Int2LongOpenHashMap();
      lattice.subtract(solution, 1, lattice.totals);
      return new Basis(
          lattice.columns.stream().map(Lattice::asMove).toList(), solution, lattice.work);
    } catch (ArithmeticException tooLarge) {
      return new Basis(List.of(), null, WORK);
    }
  }

  private void spend(double entries) {
    work += entries;
    if (work > WORK) {
      throw new ArithmeticException();
    }
  }

  private void clear(int key) {
    spend(columns.size() / 4.0);
    List<Int2LongOpenHashMap> live =
        new ArrayList<>(columns.stream().filter(column -> column.get(key) != 0).toList());
    boolean grew = false;
    while (live.size() > 1) {
      Int2LongOpenHashMap pivot =
          Collections.min(live, Comparator.comparingLong(column -> Math.abs(column.get(key))));
      for (Int2LongOpenHashMap column : live) {
        if (column != pivot) {
          long times = Math.round((double) column.get(key) / (double) pivot.get(key));
          grew |= Math.abs(times) > 1 || Math.abs(pivot.get(key)) > 1;
          subtract(column, times, pivot);
        }
      }
      live.removeIf(column -> column.get(key) == 0);
    }
    if (live.isEmpty() ? totals.get(key) != 0 : totals.get(key) % live.get(0).get(key) != 0) {
      throw Equalities.noState();
    }
    if (!live.isEmpty()) {
      subtract(totals, totals.get(key) / live.get(0).get(key), live.get(0));
      columns.removeIf(column -> column == live.get(0));
    }
    if (grew && columns.size() <= MOST_SHORTENED) {
      shorten();
    }
  }

  private void subtract(Int2LongOpenHashMap column, long times, Int2LongOpenHashMap other) {
    spend(other.size());
    for (Int2LongMap.Entry entry : other.int2LongEntrySet()) {
      long value =
          Math.subtractExact(
              column.get(entry.getIntKey()), Math.multiplyExact(times, entry.getLongValue()));
      if (value == 0) {
        column.remove(entry.getIntKey());
      } else {
        column.put(entry.getIntKey(), value);
      }
    }
  }

  /** Takes from each direction the multiple of each other one that leaves it shortest. */
  private void shorten() {
    boolean changed = true;
    for (int pass = 0; changed && pass < SHORTENING_PASSES && work < WORK / 2; pass++) {
      changed = false;
      for (Int2LongOpenHashMap other : columns) {
        double length = dot(other, other);
        subtract(totals, Math.round(dot(other, totals) / length), other);
        for (Int2LongOpenHashMap column : columns) {
          double times = column == other ? 0 : dot(other, column) / length;
          if (Math.abs(times) > 0.5) {
            subtract(column, Math.round(times), other);
            changed = true;
          }
        }
      }
    }
  }

  private double dot(Int2LongOpenHashMap one, Int2LongOpenHashMap other) {
    spend(one.size());
    double sum = 0;
    for (Int2LongMap.Entry entry : one.int2LongEntrySet()) {
      sum +=
          entry.getIntKey() < 0
              ? 0
              : (double) entry.getLongValue() * (double) other.get(entry.getIntKey());
    }
    return sum;
  }

  /** Its first step is upward, so that a direction has one spelling. */
  private static Move asMove(Int2LongOpenHashMap column) {
    int[] components = column.keySet().intStream().sorted().toArray();
    Move move = new Move(components.length);
    for (int component : components) {
      move.and(
          component,
          Math.toIntExact(column.get(component) * Long.signum(column.get(components[0]))));
    }
    return move;
  }
}
