package org.sojourn.own.moves;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.ArithmeticUtils;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Factor;
import org.sojourn.density.Groups;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;

/** A model's equalities, on its components. It is immutable and shared. */
public final class Equalities {
  /** Sums must stay this far from the limit of a long. */
  private static final double LARGEST_SUM = 2e18;

  /** A bound further off than this does no good to a variable that had none. */
  private static final int USEFUL_BOUND = 1_000_000;

  /** Bounds that narrow each other by a little at a time are left after this many passes. */
  private static final int NARROWING_PASSES = 50;

  public final Box box;
  public final List<Equality> rows = new ArrayList<>();

  /** Component c stands in the rows from {@code starts[c]}, each with a coefficient. */
  final int[] starts;

  final int[] rowOf;
  final int[] coefficients;

  /** From equalities on the variables. Each row is divided by its common factor. */
  public Equalities(Box box, List<Equality> given) {
    this.box = box;
    double sums = 0;
    for (Equality row : given) {
      sums += Math.abs((double) row.total());
      for (int k = 0; k < row.members().length; k++) {
        int variable = row.members()[k];
        int component = box.componentOf[variable];
        sums +=
            Math.abs((double) row.coefficients()[k])
                * (Math.abs(box.low[variable]) + (component < 0 ? 0.0 : box.ranges[component]));
      }
    }
    if (sums > LARGEST_SUM) {
      throw new InputException(
          "the equalities' coefficients times the bounds pass the limit of 2e18 in all");
    }
    IntArrayList members = new IntArrayList();
    IntArrayList owners = new IntArrayList();
    IntArrayList factors = new IntArrayList();
    for (int number = 0; number < given.size(); number++) {
      Equality row = onComponents(given.get(number), number);
      for (int k = 0; k < row.members().length; k++) {
        members.add(row.members()[k]);
        owners.add(rows.size());
        factors.add(row.coefficients()[k]);
      }
      if (row.members().length > 0) {
        rows.add(row);
      }
    }
    Groups byComponent = Groups.of(box.size(), members);
    starts = byComponent.starts();
    rowOf = Arrays.stream(byComponent.items()).map(owners::getInt).toArray();
    coefficients = Arrays.stream(byComponent.items()).map(factors::getInt).toArray();
  }

  private Equality onComponents(Equality row, int number) {
    int[] free =
        IntStream.range(0, row.members().length)
            .filter(k -> box.componentOf[row.members()[k]] >= 0)
            .toArray();
    long total = -row.excess(box.low);
    long common =
        Arrays.stream(free).mapToLong(k -> row.coefficients()[k]).reduce(0, ArithmeticUtils::gcd);
    if (common == 0 ? total != 0 : total % common != 0) {
      throw new InputException(
          "no state is allowed: no whole numbers within the bounds keep equality %d", number);
    }
    long divisor = common == 0 ? 1 : common * Integer.signum(row.coefficients()[free[0]]);
    return new Equality(
        Arrays.stream(free).map(k -> box.componentOf[row.members()[k]]).toArray(),
        Arrays.stream(free).map(k -> (int) (row.coefficients()[k] / divisor)).toArray(),
        total / divisor);
  }

  public static InputException noState() {
    return new InputException(
        "no state is allowed: no whole numbers within the bounds keep all the equalities");
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  /** Whether a component stands in some equality. */
  public boolean ties(int component) {
    return starts[component] < starts[component + 1];
  }

  public boolean holdAt(int[] counts) {
    for (Equality row : rows) {
      if (row.excess(counts) != 0) {
        return false;
      }
    }
    return true;
  }

  /** The bounds that the equalities leave to the variables. */
  public Box narrowed() {
    int[] least = new int[box.size()];
    int[] most = box.ranges.clone();
    if (!narrow(least, most)) {
      throw noState();
    }
    int[] high = box.values(most);
    for (int c = 0; c < most.length; c++) {
      if (!box.isBounded(c) && most[c] - least[c] > USEFUL_BOUND) {
        high[box.variableOf[c]] = Box.UNBOUNDED;
      }
    }
    return new Box(box.values(least), high);
  }

  /** Narrows bounds on the counts, one row at a time. Returns false if no state is left. */
  boolean narrow(int[] least, int[] most) {
    boolean changed = true;
    for (int pass = 0; changed && pass < NARROWING_PASSES; pass++) {
      changed = false;
      for (Equality row : rows) {
        long below = row.total();
        long above = -row.total();
        for (int k = 0; k < row.members().length; k++) {
          long factor = row.coefficients()[k];
          below -= factor * (factor > 0 ? least : most)[row.members()[k]];
          above += factor * (factor > 0 ? most : least)[row.members()[k]];
        }
        if (below < 0 || above < 0) {
          return false;
        }
        for (int k = 0; k < row.members().length; k++) {
          int c = row.members()[k];
          long factor = row.coefficients()[k];
          long width = (long) most[c] - least[c];
          int from =
              (int) (most[c] - Math.min(width, (factor > 0 ? above : below) / Math.abs(factor)));
          int to =
              (int) (least[c] + Math.min(width, (factor > 0 ? below : above) / Math.abs(factor)));
          if (from > to) {
            return false;
          }
          changed |= to - from < width;
          least[c] = from;
          most[c] = to;
        }
      }
    }
    return true;
  }

  /** Each equality as a table that is 1 where it holds, or null if one would be too large. */
  public @Nullable List<Factor> tables() {
    if (rows.stream().mapToDouble(row -> box.states(row.members())).sum()
        > 4.0 * LogP.LARGEST_TABLE) {
      return null;
    }
    int[] states = box.states();
    int[] counts = new int[box.size()];
    List<Factor> tables = new ArrayList<>();
    for (Equality row : rows) {
      double[] logs = new double[(int) box.states(row.members())];
      for (int entry = 0; entry < logs.length; entry++, box.next(row.members(), counts)) {
        logs[entry] = row.excess(counts) == 0 ? 0 : Double.NEGATIVE_INFINITY;
      }
      tables.add(Factor.of(row.members(), states, logs));
    }
    return tables;
  }

  /** The rows' numbers, in sets that share no component. */
  List<int[]> blocks() {
    List<int[]> blocks = new ArrayList<>();
    boolean[] listed = new boolean[rows.size()];
    boolean[] followed = new boolean[box.size()];
    for (int first = 0; first < listed.length; first++) {
      if (listed[first]) {
        continue;
      }
      IntArrayList block = IntArrayList.of(first);
      listed[first] = true;
      for (int next = 0; next < block.size(); next++) {
        for (int c : rows.get(block.getInt(next)).members()) {
          for (int edge = starts[c]; !followed[c] && edge < starts[c + 1]; edge++) {
            if (!listed[rowOf[edge]]) {
              listed[rowOf[edge]] = true;
              block.add(rowOf[edge]);
            }
          }
          followed[c] = true;
        }
      }
      blocks.add(block.toIntArray());
    }
    return blocks;
  }

  /** The components that stand in these rows, in order. */
  int[] membersOf(int[] block) {
    return Arrays.stream(block)
        .flatMap(row -> Arrays.stream(rows.get(row).members()))
        .sorted()
        .distinct()
        .toArray();
  }
}
