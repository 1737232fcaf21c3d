package org.sojourn.own.moves;

import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Move;

/** The chain that a {@link MoveSet} moves. One thread owns it. */
public abstract class Mover {
  public final int[] counts;
  protected final Randomness random;

  /** Room for a set to build a move in, and to list components. */
  protected final Move move;

  final int[] list;

  protected Mover(int[] counts, Randomness random) {
    this.counts = counts;
    this.random = random;
    move = new Move(Math.max(4, counts.length));
    list = new int[counts.length];
  }

  /** Moves by some multiple of a direction, or stays, in a way that keeps its distribution. */
  protected abstract void along(Move direction);

  /**
   * Makes a move or not, by the rule of Metropolis and Hastings, and returns which.
   *
   * @param odds the chance that its reverse would be proposed, over its own
   */
  protected abstract boolean attempt(Move proposed, double odds);

  /** Lists these components once for each point, and returns how many; or −1 if most have one. */
  final int listPoints(int[] members) {
    int points = 0;
    for (int member : members) {
      if (counts[member] > members.length / 2 - points) {
        return -1;
      }
      for (int k = 0; k < counts[member]; k++) {
        list[points++] = member;
      }
    }
    return points;
  }
}
