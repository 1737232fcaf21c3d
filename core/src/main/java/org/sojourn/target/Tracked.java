package org.sojourn.target;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Factor;
import org.sojourn.kernel.Kernel;
import org.sojourn.own.BlackBox;
import org.sojourn.own.Box;
import org.sojourn.own.Change;
import org.sojourn.own.Evaluator;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;

/** A user's {@link Tracker} as a log probability. */
final class Tracked implements LogP {
  /** Rough nanoseconds for a change, and for each variable that it touches. */
  private static final double CHANGE_COST = 60;

  private static final double TOUCH_COST = 4;

  /** A value this many times the usual one may have rounded the tracker's sums away. */
  private static final double HUGE = 1e6;

  /**
   * A tracker that is this far from a new one, as a share of its size, has more than rounding
   * wrong.
   */
  private static final double WRONG = 1e-4;

  private final Box box;
  private final Function<int[], Tracker> factory;
  private final int[] somewhere;
  private int @Nullable [][] touches;

  /** The factory is first called at these counts. */
  Tracked(Box box, Function<int[], Tracker> factory, int[] somewhere) {
    this.box = box;
    this.factory = factory;
    this.somewhere = somewhere;
  }

  /** By component, with itself first. It is empty for one that touches all. */
  private synchronized int[][] touches() {
    if (touches == null) {
      Tracker tracker = factory.apply(box.values(somewhere));
      touches =
          IntStream.range(0, box.size()).mapToObj(c -> touchedBy(c, tracker)).toArray(int[][]::new);
    }
    return touches;
  }

  private int[] touchedBy(int component, Tracker tracker) {
    int[] named = tracker.touches(box.variableOf[component]);
    if (named == null) {
      return new int[0];
    }
    if (Arrays.stream(named).anyMatch(variable -> variable < 0 || variable >= box.low.length)) {
      throw new InputException(
          "the tracker says that '%d' touches %s, but the variables are 0 to %d",
          box.variableOf[component], Box.shown(named), box.low.length - 1);
    }
    return IntStream.concat(
            IntStream.of(component),
            Arrays.stream(named).map(v -> box.componentOf[v]).filter(c -> c >= 0))
        .distinct()
        .toArray();
  }

  @Override
  public double cost() {
    return CHANGE_COST + TOUCH_COST * Math.min(neighbours(), 100);
  }

  @Override
  public double neighbours() {
    return Arrays.stream(touches())
        .mapToInt(list -> list.length == 0 ? box.size() : list.length)
        .average()
        .orElse(1);
  }

  @Override
  public @Nullable List<Factor> tables(Predicate<int[]> wanted) {
    return new BlackBox(
            box, values -> factory.apply(values).logP(), 10 * CHANGE_COST + cost() * box.size())
        .tables(wanted);
  }

  @Override
  public Evaluator evaluator(Kernel kernel) {
    return new Following();
  }

  private final class Following extends Evaluator {
    private int[] values = {};
    private @Nullable Tracker tracker;
    private double here;
    private double there;

    /** Whether the tracker stands at the counts, as it does not after a failure. */
    private boolean sound;

    private int[][] lists = {};

    Following() {
      super(Tracked.this.box);
    }

    @Override
    protected void evaluate(Change total) {
      int[] wanted = box.values(counts);
      boolean comparable = sound && Arrays.equals(wanted, values);
      double running = here;
      renew();
      if (comparable
          && running != here
          && !(Math.abs(running - here) <= WRONG * (1 + Math.abs(here)))) {
        throw new InputException(
            "the tracker is wrong: after its changes it gives %s at the state %s, where a new one"
                + " gives %s",
            running, Box.shown(wanted), here);
      }
      total.replace(0, here);
    }

    private void renew() {
      sound = false;
      values = box.values(counts);
      tracker = factory.apply(values);
      here = tracker.logP();
      sound = true;
    }

    @Override
    protected void weigh(Move move, int times, Change result) {
      if (!sound) {
        renew();
      }
      double before = here;
      sound = false;
      tell(move, times);
      there = requireNonNull(tracker).logP();
      if (!(there < Double.POSITIVE_INFINITY) || !(Math.abs(here) < HUGE * (1 + Math.abs(there)))) {
        // An infinite or a huge term came or went on the way, so only a new tracker can be
        // believed.
        there = factory.apply(values.clone()).logP();
        result.replace(before, there);
        return;
      }
      tell(move, -times);
      // An infinite or a huge term may have left its mark in the tracker's sums.
      sound =
          Math.abs(there) < HUGE * (1 + Math.abs(here))
              || Math.abs(tracker.logP() - here) <= 1e-12 * (1 + Math.abs(here));
      result.replace(before, there);
    }

    private void tell(Move move, int times) {
      Tracker told = requireNonNull(tracker);
      for (int step = 0; step < move.size; step++) {
        // A move is taken back through the states that it came by.
        int k = times > 0 ? step : move.size - 1 - step;
        int variable = box.variableOf[move.components[k]];
        int from = values[variable];
        values[variable] += times * move.steps[k];
        told.changed(variable, from, values[variable]);
      }
    }

    @Override
    protected void keep(Move move, int times) {
      if (sound) {
        tell(move, times);
        here = there;
      } else {
        renew();
      }
    }

    @Override
    public int touched(int component, int[] list) {
      lists = lists.length == 0 ? touches() : lists;
      int[] named = lists[component];
      if (named.length == 0) {
        return super.touched(component, list);
      }
      System.arraycopy(named, 0, list, 0, named.length);
      return named.length;
    }
  }
}
