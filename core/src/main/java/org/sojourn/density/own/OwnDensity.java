package org.sojourn.density.own;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Finding;
import org.sojourn.density.Density;
import org.sojourn.density.State;
import org.sojourn.density.Walks;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;
import org.sojourn.own.moves.Equalities;

/** A log probability that a user wrote, within bounds and equalities. Its energy is −log p. */
public final class OwnDensity implements Density {
  /** Rough nanoseconds for finding one more start. */
  private static final double START_WORK = 3e7;

  /** The sweeps that push a start towards a corner, since equalities draw all starts together. */
  private static final int PUSHING_SWEEPS = 8;

  private final LogP logP;
  private final Equalities equalities;
  private final Box box;
  private final List<Move> moves;
  private final int[] wanted;
  private final boolean binary;
  private @Nullable Survey survey;
  private double visitCost;

  /**
   * It does little until it is used, since the model may yet be clamped or have a simpler form.
   *
   * @param moves the user's own directions
   * @param wanted the counts to start from, or to look for an allowed state from
   */
  public OwnDensity(LogP logP, Equalities equalities, List<Move> moves, int[] wanted) {
    this.logP = logP;
    this.equalities = equalities;
    this.moves = moves;
    this.wanted = wanted;
    box = equalities.box;
    binary = box.isBinary();
  }

  private synchronized Survey survey() {
    if (survey == null) {
      survey = new Survey(logP, equalities, moves, wanted);
    }
    return survey;
  }

  /** Bits that nothing constrains need no more than the samplers that every density has. */
  private boolean isPlain() {
    return box.size() == 0 || (isUnconstrained() && moves.isEmpty());
  }

  @Override
  public @Nullable Walks walks() {
    return isPlain() ? null : survey();
  }

  @Override
  public int dimension() {
    return box.size();
  }

  @Override
  public boolean isBinary() {
    return binary;
  }

  @Override
  public boolean hasFactorials() {
    return false;
  }

  @Override
  public boolean isUnconstrained() {
    return binary && isDownwardClosed();
  }

  /** Whether that is proved. The paper's samplers also run where no hole is found. */
  @Override
  public boolean isDownwardClosed() {
    return equalities.isEmpty() && logP.isFinite();
  }

  @Override
  public @Nullable String obstacleToPoints() {
    String hole =
        isDownwardClosed()
            ? null
            : !equalities.isEmpty()
                ? "no variable can move alone under this model's equalities"
                : survey().connection.hole();
    if (hole == null && !logP.knowsItsTerms() && logP.neighbours() < box.size()) {
      TouchCheck.run(logP, box);
    }
    return hole == null ? null : "but " + hole + "; use auto, gibbs or metropolis";
  }

  @Override
  public @Nullable String splitSupport() {
    return isDownwardClosed() || isPlain() ? null : survey().connection.doubt();
  }

  @Override
  public List<Finding> findings() {
    return isPlain() ? List.of() : survey().connection.assumption().stream().toList();
  }

  @Override
  public boolean mixesUnpredictably() {
    return true;
  }

  @Override
  public synchronized double visitCost() {
    if (visitCost == 0) {
      Walks walks = walks();
      double steps = walks == null ? 1 : survey().terrain.steps() / box.size();
      double values =
          walks == null
              ? 1
              : walks.prefersGibbs() ? Arrays.stream(box.ranges).average().orElse(1) : 2;
      if (walks != null && walks.suitsPoints()) {
        values += 2 * Arrays.stream(survey().terrain.pull().centre()).average().orElse(0);
      }
      // A function that is called whole costs the same however many components a move has.
      double calls = logP.neighbours() >= box.size() ? Math.min(1, steps) : steps;
      visitCost = 10 + values * (10 * steps + calls * logP.cost());
    }
    return visitCost;
  }

  @Override
  public double jumpCost() {
    return 50 + logP.neighbours() * (20 + logP.cost());
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new OwnState(equalities, logP.evaluator(kernel), counts).ready();
  }

  @Override
  public boolean allows(int[] counts) {
    return IntStream.range(0, counts.length)
            .allMatch(c -> counts[c] >= 0 && counts[c] <= box.ranges[c])
        && Double.isFinite(newState(Kernels.scalar(), counts.clone()).energy());
  }

  @Override
  public int[] firstState() {
    return (isPlain() ? wanted : survey().terrain.first()).clone();
  }

  @Override
  public int[] disperse(Randomness random, boolean high) {
    if (isPlain()) {
      return Density.super.disperse(random, high);
    }
    Terrain terrain = survey().terrain;
    List<int[]> apart = survey().connection.apart();
    if (high) {
      return (apart.isEmpty() ? survey().farthest : apart.get(0)).clone();
    }
    StartSearch search = new StartSearch(logP, terrain, random);
    int[] found = search.fresh(1, search.sweepsFor(START_WORK));
    List<int[]> known = survey().connection.states();
    int[] start = found == null ? known.get(random.below(known.size())).clone() : found;
    if (!equalities.isEmpty()) {
      int[] corner = new int[start.length];
      Arrays.setAll(
          corner,
          c ->
              (int)
                  Math.max(
                      0,
                      Math.min(
                          box.ranges[c],
                          start[c] + (2L * random.below(2) - 1) * terrain.pull().reach(c))));
      search.lead(start, corner, PUSHING_SWEEPS);
    }
    return start;
  }
}
