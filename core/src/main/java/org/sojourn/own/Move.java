package org.sojourn.own;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A direction: steps of different components, which are made together. One thread owns it. */
public final class Move {
  public final int[] components;
  public final int[] steps;
  public int size;

  /** An empty one, with room for so many components. */
  public Move(int capacity) {
    components = new int[capacity];
    steps = new int[capacity];
  }

  /** The direction with these steps, by component. */
  public static Move of(int[] steps) {
    Move move = new Move((int) Arrays.stream(steps).filter(step -> step != 0).count());
    IntStream.range(0, steps.length).filter(c -> steps[c] != 0).forEach(c -> move.and(c, steps[c]));
    return move;
  }

  /** Starts afresh with one step. */
  public Move only(int component, int step) {
    size = 0;
    return and(component, step);
  }

  /** Adds a component that it does not yet have. */
  public Move and(int component, int step) {
    components[size] = component;
    steps[size++] = step;
    return this;
  }

  /** Adds a multiple of itself to counts. */
  public void apply(int[] counts, int times) {
    for (int k = 0; k < size; k++) {
      counts[components[k]] += times * steps[k];
    }
  }
}
