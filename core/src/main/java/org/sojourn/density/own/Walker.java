package org.sojourn.density.own;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.archive.Archive;
import org.sojourn.density.Walk;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.Evaluator;
import org.sojourn.own.Move;
import org.sojourn.own.moves.Mover;

/**
 * Sweeps a user's model. A visit takes one direction, which is a single component or a move that
 * keeps the equalities, and picks a new place on the line of states that it spans.
 *
 * <p>A short line is drawn whole. On a long one, the size of a step is spread evenly over octaves,
 * up to a quarter of the distance to the line's nearer end, so nothing has to be tuned. A single
 * component keeps its heading until a step fails (Gustafson's guided walk, 1998). Now and then a
 * leap may land anywhere.
 */
final class Walker extends Mover implements Walk {
  /** Gibbs's rule draws among all the states of a line that has no more than this. */
  static final int SHORT_LINE = 16;

  /** On a longer line, it draws among this many that are evenly spaced. */
  private static final int WINDOW = 8;

  /** One visit in this many is a leap; or every other one, where the values may have no order. */
  private static final int LEAP_EVERY = 16;

  private static final int UNORDERED_LINE = 32;

  /** A line that is longer has no end in sight, so a leap stays within the reference's reach. */
  private static final int ENDLESS_LINE = Box.LIMIT / 64;

  private static final int FORCING_SWEEPS = 30;

  /** The logs of the numbers of octaves. */
  private static final double[] LOGS =
      IntStream.rangeClosed(0, Integer.SIZE).mapToDouble(Math::log).toArray();

  final Position position;
  private final Terrain terrain;
  private final int[] ranges;
  private final boolean gibbs;
  private final byte[] headings;
  private final double[] logs = new double[SHORT_LINE];
  private final Move single = new Move(1);
  private int held = -1;

  /** While it is set, each direction is shown to it, and nothing is drawn. */
  private @Nullable Consumer<Move> inspector;

  /** It must be refreshed before it is used. */
  Walker(Terrain terrain, Evaluator evaluator, int[] counts, Randomness random, boolean gibbs) {
    super(counts, random);
    this.terrain = terrain;
    this.gibbs = gibbs;
    ranges = terrain.box().ranges;
    position = new Position(terrain.equalities(), evaluator, terrain.pull(), counts);
    headings = new byte[counts.length];
  }

  @Override
  public void sweep() {
    if (position.isReference()) {
      terrain.pull().draw(random, counts);
      position.refresh();
      return;
    }
    for (int component = 0; component < counts.length; component++) {
      if (component != held && (position.isSoft() || !terrain.equalities().ties(component))) {
        int count = counts[component];
        visit(single.only(component, 1), -count, ranges[component] - count, component);
      }
    }
    for (int k = 0; k < terrain.sets().size(); k++) {
      terrain.sets().get(k).sweep(this);
    }
  }

  @Override
  protected void along(Move direction) {
    int lowest = -Box.LIMIT;
    int highest = Box.LIMIT;
    for (int k = 0; k < direction.size; k++) {
      int component = direction.components[k];
      if (component == held) {
        return;
      }
      int step = direction.steps[k];
      int below = counts[component];
      int above = ranges[component] - below;
      if (Math.abs(step) > 1) {
        below /= Math.abs(step);
        above /= Math.abs(step);
      }
      lowest = Math.max(lowest, step > 0 ? -below : -above);
      highest = Math.min(highest, step > 0 ? above : below);
    }
    visit(direction, lowest, highest, -1);
  }

  @Override
  protected boolean attempt(Move proposed, double odds) {
    for (int k = 0; k < proposed.size; k++) {
      int component = proposed.components[k];
      if (component == held || counts[component] + proposed.steps[k] > ranges[component]) {
        return false;
      }
    }
    if (inspector != null) {
      inspector.accept(proposed);
      return false;
    }
    return step(proposed, 1, odds == 1 ? 0 : Math.log(odds));
  }

  /**
   * The line runs between these multiples of its direction. Only a single component has a heading.
   */
  private void visit(Move line, int lowest, int highest, int headed) {
    int length = highest - lowest;
    if (length == 0) {
      return;
    }
    if (inspector != null) {
      inspector.accept(line);
    } else if (length == 1) {
      flip(line, lowest + highest);
    } else if (gibbs && length < SHORT_LINE) {
      draw(line, lowest, length + 1, 1, lowest, highest, -1);
    } else {
      long bits = random.bits();
      if ((bits & (length < UNORDERED_LINE ? 1 : LEAP_EVERY - 1)) == 0) {
        leap(line, lowest, highest);
        return;
      }
      int octave = (int) ((((bits >>> 8) & 0xFFFFFF) * octaves(lowest, highest, 0)) >>> 24);
      if (gibbs) {
        int stride = 1 << Math.min(octave, 26);
        draw(line, -stride * random.below(WINDOW), WINDOW, stride, lowest, highest, octave);
      } else {
        guide(line, lowest, highest, headed, octave, bits);
      }
    }
  }

  /** How many octaves a step may be picked from, at a place on the line. */
  private static int octaves(int lowest, int highest, int place) {
    return Integer.SIZE
        - Integer.numberOfLeadingZeros((Math.min(place - lowest, highest - place) >> 2) + 1);
  }

  /**
   * Metropolis's rule would take nearly every flip between like states, and so be all but periodic.
   */
  private void flip(Move line, int times) {
    double gain = position.weigh(line, times);
    if (gibbs || Math.abs(gain) < 1
        ? random.uniform() * (1 + Math.exp(-gain)) < 1
        : -gain < random.exponential()) {
      make(line, times);
    }
  }

  /**
   * Draws among evenly spaced places. Each is weighed by its chance of picking this octave, if one
   * was picked.
   */
  private void draw(
      Move line, int first, int places, int stride, int lowest, int highest, int octave) {
    int weighed = 0;
    for (int k = 0; k < places; k++) {
      int place = first + k * stride;
      if (place < lowest || place > highest || octave >= octaves(lowest, highest, place)) {
        logs[k] = Double.NEGATIVE_INFINITY;
      } else {
        weighed = place == 0 ? weighed : place;
        logs[k] =
            (place == 0 ? 0 : position.weigh(line, place))
                - (octave < 0 ? 0 : LOGS[octaves(lowest, highest, place)]);
      }
    }
    int drawn = first + stride * random.byLogWeight(logs, places);
    if (drawn != 0) {
      if (drawn != weighed) {
        position.weigh(line, drawn);
      }
      make(line, drawn);
    }
  }

  private void guide(Move line, int lowest, int highest, int headed, int octave, long bits) {
    int size = (1 << octave) | ((int) (bits >>> 32) & ((1 << octave) - 1));
    int place = (headed < 0 ? (bits >>> 7) & 1 : headings[headed]) == 0 ? size : -size;
    int there = place < lowest || place > highest ? 0 : octaves(lowest, highest, place);
    if (!(octave < there && step(line, place, LOGS[octaves(lowest, highest, 0)] - LOGS[there]))
        && headed >= 0) {
      headings[headed] ^= 1;
    }
  }

  private void leap(Move line, int lowest, int highest) {
    int length = highest - lowest;
    int place;
    if (length < UNORDERED_LINE) {
      place = lowest + random.below(length + 1);
    } else {
      int far = length < ENDLESS_LINE ? length : reach(line);
      int halvings =
          random.below(2) * random.below(Integer.SIZE - Integer.numberOfLeadingZeros(far));
      place = (1 + random.below(far >> halvings)) * (2 * random.below(2) - 1);
    }
    if (place != 0 && place >= lowest && place <= highest) {
      step(line, place, 0);
    }
  }

  private int reach(Move line) {
    int reach = Box.LIMIT;
    for (int k = 0; k < line.size; k++) {
      reach =
          Math.min(reach, 1 + terrain.pull().reach(line.components[k]) / Math.abs(line.steps[k]));
    }
    return reach;
  }

  private boolean step(Move line, int times, double logOdds) {
    double log = position.weigh(line, times) + logOdds;
    boolean taken = log >= 0 || -log < random.exponential();
    if (taken) {
      make(line, times);
    }
    return taken;
  }

  private void make(Move line, int times) {
    position.make(line, times);
    for (int k = 0; k < line.size; k++) {
      requireInSight(line.components[k]);
    }
  }

  private void requireInSight(int component) {
    if (counts[component] > Box.LIMIT / 2
        && !terrain.box().isBounded(component)
        && !position.isPulled()) {

      throw new InputException(
          "'%d' has grown by more than %,d, so the probabilities may have no finite sum; give it an"
              + " upper bound, or make log p fall as it grows",
          terrain.box().variableOf[component], Box.LIMIT / 2);
    }
  }

  @Override
  public int[] counts() {
    return counts;
  }

  @Override
  public void place(double power, double logActivity) {
    position.place(power, Math.max(0, 1 - power), logActivity);
    if (!position.isSoft() && tally() > 0) {
      // Only tuning does this, when it moves a rung from under a forbidden state.
      System.arraycopy(terrain.first(), 0, counts, 0, counts.length);
      refresh();
    }
  }

  @Override
  public double energy() {
    return -position.logP();
  }

  @Override
  public double tempered() {
    return tally() > 0 ? 0 : position.logP() - terrain.pull().logWeight(counts);
  }

  @Override
  public long tally() {
    return position.tally();
  }

  @Override
  public void hold(int component) {
    held = component;
  }

  @Override
  public boolean force(int component) {
    int before = counts[component];
    int[] likeliest = counts.clone();
    double[] lowestRise = {Double.POSITIVE_INFINITY};
    for (int sweep = 0; sweep < FORCING_SWEEPS && likeliest[component] == before; sweep++) {
      inspect(
          move ->
              Arrays.stream(move.components, 0, move.size).anyMatch(moved -> moved == component),
          (there, rise) -> {
            if (rise < lowestRise[0]) {
              lowestRise[0] = rise;
              System.arraycopy(there, 0, likeliest, 0, there.length);
            }
          });
    }
    System.arraycopy(likeliest, 0, counts, 0, counts.length);
    refresh();
    return counts[component] != before;
  }

  @Override
  public void showNeighbours(ObjDoubleConsumer<int[]> reader) {
    inspect(any -> true, reader);
  }

  /**
   * Shows the reader the allowed states one step either way, along those of a sweep's directions
   * that are wanted.
   */
  private void inspect(Predicate<Move> wanted, ObjDoubleConsumer<int[]> reader) {
    inspector =
        move -> {
          for (int times = wanted.test(move) ? -1 : 2; times <= 1; times += 2) {
            double rise =
                terrain.box().allows(counts, move, times)
                    ? -position.weigh(move, times)
                    : Double.POSITIVE_INFINITY;
            if (rise < Double.POSITIVE_INFINITY) {
              move.apply(counts, times);
              reader.accept(counts, rise);
              move.apply(counts, -times);
            }
          }
        };
    try {
      sweep();
    } finally {
      inspector = null;
    }
  }

  @Override
  public void refresh() {
    position.refresh();
  }

  @Override
  public void transfer(Archive archive) {
    archive.values(headings);
  }
}
