package org.sojourn.own.terms;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Groups;
import org.sojourn.own.Change;
import org.sojourn.own.Move;
import org.sojourn.own.formula.Ancestors;
import org.sojourn.own.formula.Slopes;
import org.sojourn.own.formula.Structure;
import org.sojourn.own.formula.Terms;

/**
 * The terms that follow from one whole number, which is linear in the counts: a sum with whole
 * weights, or the number of a state of a few variables. A step then costs one addition and one
 * lookup for each table that it touches. It is immutable and shared.
 */
final class Tables {
  /** The most entries in one table. Past its ends, a sum's terms are worked out each time. */
  private static final int LONGEST = 4096;

  /** Tables of long sums share about this many entries, so that filling them takes little time. */
  private static final int SHARED_ENTRIES = 1 << 17;

  /**
   * Where they are many, each still gets this length until they reach a larger total, and then the
   * shortest.
   */
  private static final int USEFUL = 128;

  private static final int MOST_ENTRIES = 1 << 22;
  private static final int SHORTEST = 8;

  /** The inputs that filling the tables may read: so many, and so many for each in the formula. */
  private static final double WORK = 2e7;

  private static final double WORK_FOR_EACH = 12;

  /** Rough nanoseconds for a lookup, and for an input of a term that a short table leaves out. */
  private static final double LOOKUP_COST = 3.5;

  private static final double BEYOND_COST = 5;

  /** No index lies this far out. */
  private static final long FAR = 1L << 55;

  /** A distance counts for no more than this, so that all of them fit in a long. */
  private static final long LONGEST_DISTANCE = 1L << 32;

  /** A sum's terms, for a table that leaves out some of its values. */
  private record Beyond(Piece piece, int source, double firstValue) {}

  private final Terms terms;
  private final DoubleArrayList filled = new DoubleArrayList();
  private final IntArrayList firstEntries = new IntArrayList();
  private final IntArrayList entryCounts = new IntArrayList();
  private final LongArrayList indicesAtZero = new LongArrayList();
  private final List<@Nullable Beyond> beyond = new ArrayList<>();

  /** Table t has the members from {@code memberStarts[t]}, each with its stride. */
  private final IntArrayList memberStarts = IntArrayList.of(0);

  private final IntArrayList members = new IntArrayList();
  private final LongArrayList memberStrides = new LongArrayList();

  /**
   * By table, for a sum: the indices of its first and last finite entries, where it has others
   * beyond them.
   */
  private final LongArrayList allowedFrom = new LongArrayList();

  private final LongArrayList allowedTo = new LongArrayList();
  private boolean finite = true;
  private double cost;

  private final double[] entries;
  private final int[] offsets;
  private final int[] lengths;

  /** Component c has the edges from {@code starts[c]}, each to a table and with a stride. */
  private final int[] starts;

  private final int[] tableOf;
  private final long[] strides;

  /** Takes the terms that suit it, and marks them as taken. */
  Tables(Terms terms, boolean[] taken) {
    this.terms = terms;
    fill(terms.byKey(term -> keyOf(terms.nodes[term])), taken);
    entries = filled.toDoubleArray();
    filled.clear();
    filled.trim();
    offsets = firstEntries.toIntArray();
    lengths = entryCounts.toIntArray();
    Groups byComponent = Groups.of(terms.structure.box.size(), members);
    int[] owners = new int[members.size()];
    for (int table = 0; table < count(); table++) {
      Arrays.fill(owners, memberStarts.getInt(table), memberStarts.getInt(table + 1), table);
    }
    starts = byComponent.starts();
    tableOf = Arrays.stream(byComponent.items()).map(member -> owners[member]).toArray();
    strides = Arrays.stream(byComponent.items()).mapToLong(memberStrides::getLong).toArray();
  }

  /** A node's components, or the complement of its source, whichever gives the shorter table. */
  private int @Nullable [] keyOf(int node) {
    Structure structure = terms.structure;
    int[] scope = structure.scope(node);
    int source = structure.wholeSource[node];
    double states = scope == null ? Double.POSITIVE_INFINITY : structure.box.states(scope);
    if (source == Structure.MANY) {
      return states <= LONGEST ? scope : null;
    }
    double values = structure.ranges.highest[source] - structure.ranges.lowest[source] + 1;
    return states < values && states <= LONGEST ? scope : new int[] {~source};
  }

  private void fill(List<Terms.Keyed> groups, boolean[] taken) {
    Structure structure = terms.structure;
    Ancestors ancestors = new Ancestors(structure.formula);
    Slopes slopes = new Slopes(structure);
    double[] values = structure.atZero.clone();
    long sums = 1 + groups.stream().filter(group -> group.key()[0] < 0).count();
    int window =
        (int)
            Math.max(
                Math.min(LONGEST, SHARED_ENTRIES / sums),
                Math.max(SHORTEST, Math.min(USEFUL, MOST_ENTRIES / sums)));
    double work = WORK + WORK_FOR_EACH * structure.formula.inputs.length;
    for (Terms.Keyed group : groups) {
      if (ancestors.work() + 4.0 * slopes.work() > work) {
        return;
      }
      int source = group.key()[0] < 0 ? ~group.key()[0] : Structure.MANY;
      Piece piece = Piece.of(terms, group.terms(), source, ancestors);
      double length = source == Structure.MANY ? structure.box.states(group.key()) : window;
      if (length * piece.work() <= work) {
        int first = filled.size();
        if (source == Structure.MANY) {
          addStates(piece, group.key(), values);
        } else {
          addSum(piece, source, slopes.of(source), window, values);
        }

        memberStarts.add(members.size());
        work -= (filled.size() - first) * piece.work();
        finite &=
            piece.isProvedFinite()
                || (beyond.get(beyond.size() - 1) == null
                    && Arrays.stream(filled.elements(), first, filled.size())
                        .allMatch(Double::isFinite));
        close(first);
        for (int term : group.terms()) {
          taken[term] = true;
        }
      }
    }
  }

  /**
   * Ends the table that began here. One that repeats the table before shares its entries, which
   * spares the cache.
   */
  private void close(int first) {
    int length = filled.size() - first;
    int last = firstEntries.isEmpty() ? 0 : firstEntries.topInt();
    boolean repeats =
        Arrays.equals(filled.elements(), last, first, filled.elements(), first, first + length);
    filled.size(repeats ? first : first + length);
    firstEntries.add(repeats ? last : first);
    entryCounts.add(length);
  }

  private void addStates(Piece piece, int[] scope, double[] values) {
    filled.addElements(filled.size(), piece.tabulate(scope, values));
    for (int k = scope.length - 1, stride = 1;
        k >= 0;
        stride *= terms.structure.box.ranges[scope[k--]] + 1) {
      members.add(scope[k]);
      memberStrides.add(stride);
    }
    indicesAtZero.add(0);
    beyond.add(null);
    allowedFrom.add(-FAR);
    allowedTo.add(FAR);
  }

  private void addSum(Piece piece, int source, Slopes.Form form, int window, double[] values) {
    Structure structure = terms.structure;
    double lowest = structure.ranges.lowest[source];
    double highest = structure.ranges.highest[source];
    // Variables are likelier to be near 0 than near a far bound.
    double centre = structure.atZero[source];
    for (int k = 0; k < form.components().length; k++) {
      int c = form.components()[k];
      centre +=
          form.slopes()[k]
              * Math.max(
                  0,
                  Math.min(
                      structure.box.ranges[c], -structure.box.low[structure.box.variableOf[c]]));
    }
    double first =
        Math.max(lowest, Math.min(centre - Math.floor(window / 2.0), highest + 1 - window));
    int length = (int) Math.min(window, highest - lowest + 1);
    long from = FAR;
    long to = -FAR;
    for (int k = 0; k < length; k++) {
      values[source] = first + k;
      filled.add(piece.value(values));
      if (filled.topDouble() > Double.NEGATIVE_INFINITY) {
        from = Math.min(from, k);
        to = k;
      }
    }
    allowedFrom.add(from == 0 || from > to ? -FAR : from);
    allowedTo.add(to == length - 1 || from > to ? FAR : to);
    members.addElements(members.size(), form.components());
    cost +=
        length < Math.min(USEFUL, highest - lowest)
            ? BEYOND_COST * piece.work() * form.components().length
            : 0;
    for (double slope : form.slopes()) {
      memberStrides.add((long) slope);
    }
    indicesAtZero.add((long) (structure.atZero[source] - first));
    beyond.add(highest - lowest < window ? null : new Beyond(piece, source, first));
  }

  int count() {
    return offsets.length;
  }

  boolean isFinite() {
    return finite;
  }

  /** Roughly the nanoseconds that a step of each component takes, added up. */
  double cost() {
    return cost + LOOKUP_COST * members.size();
  }

  /** How many components a step of each one touches, added up, with repeats. */
  double neighbours() {
    return IntStream.range(0, count())
        .mapToDouble(t -> Math.pow(memberStarts.getInt(t + 1) - memberStarts.getInt(t), 2))
        .sum();
  }

  Part start() {
    return new Indices();
  }

  /** Where one chain stands in each table. Whole numbers cannot drift. */
  private final class Indices implements Part {
    private final long[] indices = new long[count()];
    private final double[] current = new double[count()];

    /** The values that the last step of one component would give its tables. */
    private final double[] trial = new double[count()];

    /** For a move of several components: how far it takes each table, and which those are. */
    private final long[] shifts = new long[count()];

    private final boolean[] listed = new boolean[count()];
    private final int[] shifted = new int[count()];
    private double[] values = {};

    private double valueAt(int table, long index) {
      return index >= 0 && index < lengths[table]
          ? entries[offsets[table] + (int) index]
          : valueBeyond(table, index);
    }

    private double valueBeyond(int table, long index) {
      Beyond sum = requireNonNull(beyond.get(table));
      if (values.length == 0) {
        values = terms.structure.atZero.clone();
      }
      values[sum.source] = sum.firstValue + (double) index;
      return sum.piece.value(values);
    }

    @Override
    public void evaluate(int[] counts, Change total) {
      indicesAtZero.getElements(0, indices, 0, indices.length);
      for (int c = 0; c < counts.length; c++) {
        for (int edge = starts[c]; edge < starts[c + 1]; edge++) {
          indices[tableOf[edge]] += strides[edge] * counts[c];
        }
      }
      for (int table = 0; table < indices.length; table++) {
        current[table] = valueAt(table, indices[table]);
        total.replace(0, current[table]);
        total.zeros += distance(table, indices[table], current[table]);
      }
    }

    @Override
    public void weigh(Move move, int times, Change result) {
      if (move.size == 1) {
        weighStep(move.components[0], (long) times * move.steps[0], result);
        return;
      }
      for (int k = gather(move, times) - 1; k >= 0; k--) {
        int table = shifted[k];
        replace(table, shifts[table], valueAt(table, indices[table] + shifts[table]), result);
      }
    }

    private void replace(int table, long shift, double value, Change result) {
      result.replace(current[table], value);
      result.zeros +=
          distance(table, indices[table] + shift, value)
              - distance(table, indices[table], current[table]);
    }

    /**
     * How far a forbidden sum is from the allowed ones, less 1. It shows a search the way to them.
     */
    private long distance(int table, long index, double value) {
      return value != Double.NEGATIVE_INFINITY
          ? 0
          : Math.min(
              LONGEST_DISTANCE,
              Math.max(
                      1,
                      Math.max(
                          allowedFrom.getLong(table) - index, index - allowedTo.getLong(table)))
                  - 1);
    }

    /** Nearly every step is between finite terms, so it first adds them up with no test. */
    private void weighStep(int component, long step, Change result) {
      int first = starts[component];
      int end = starts[component + 1];
      double gain = 0;
      for (int edge = first; edge < end; edge++) {
        int table = tableOf[edge];
        double value = valueAt(table, indices[table] + strides[edge] * step);
        trial[edge - first] = value;
        gain += value - current[table];
      }
      if (Math.abs(gain) <= Double.MAX_VALUE) {
        result.gain += gain;
        return;
      }
      for (int edge = first; edge < end; edge++) {
        replace(tableOf[edge], strides[edge] * step, trial[edge - first], result);
      }
    }

    @Override
    public void keep(Move move, int times) {
      if (move.size == 1) {
        int component = move.components[0];
        long step = (long) times * move.steps[0];
        for (int first = starts[component], edge = first; edge < starts[component + 1]; edge++) {
          indices[tableOf[edge]] += strides[edge] * step;
          current[tableOf[edge]] = trial[edge - first];
        }
        return;
      }
      for (int k = gather(move, times) - 1; k >= 0; k--) {
        int table = shifted[k];
        indices[table] += shifts[table];
        current[table] = valueAt(table, indices[table]);
      }
    }

    /** Fills in the shifts, and returns how many tables have one. */
    private int gather(Move move, int times) {
      int count = 0;
      for (int k = 0; k < move.size; k++) {
        int component = move.components[k];
        for (int edge = starts[component]; edge < starts[component + 1]; edge++) {
          int table = tableOf[edge];
          if (!listed[table]) {
            listed[table] = true;
            shifts[table] = 0;
            shifted[count++] = table;
          }
          shifts[table] += strides[edge] * times * move.steps[k];
        }
      }
      for (int k = 0; k < count; k++) {
        listed[shifted[k]] = false;
      }
      return count;
    }

    @Override
    public void touch(int component, Touched touched) {
      for (int edge = starts[component];
          edge < starts[component + 1] && !touched.hasAll();
          edge++) {
        int table = tableOf[edge];
        for (int k = memberStarts.getInt(table); k < memberStarts.getInt(table + 1); k++) {
          touched.add(members.getInt(k));
        }
      }
    }
  }
}
