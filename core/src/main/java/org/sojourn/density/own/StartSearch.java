package org.sojourn.density.own;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.InputException;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.own.Box;
import org.sojourn.own.Change;
import org.sojourn.own.Evaluator;
import org.sojourn.own.LogP;
import org.sojourn.own.Move;
import org.sojourn.own.moves.Backtracking;
import org.sojourn.own.moves.Equalities;

/**
 * Looks for allowed states, by letting a walker cross forbidden ones at a rising price. One thread
 * owns it.
 */
final class StartSearch {
  /** In rough nanoseconds: what the search for a first state may take, in each of its two ways. */
  private static final double WORK = 1.5e9;

  private static final int FIRST_SWEEPS = 16;

  /** At this price in nats, the walker all but never moves away from the allowed states. */
  private static final double HIGHEST_PRICE = 15;

  private final LogP logP;
  private final Terrain terrain;
  private final Randomness random;
  private final Evaluator evaluator;
  private final double sweepCost;
  private final double lowestPrice;
  private @Nullable RuntimeException failure;

  /** Whether it has met a state that the function forbids. */
  boolean metZero;

  /** The work that it has done. */
  double work;

  /** The terrain's first state need not be allowed. */
  StartSearch(LogP logP, Terrain terrain, Randomness random) {
    this.logP = logP;
    this.terrain = terrain;
    this.random = random;
    evaluator = logP.evaluator(Kernels.scalar());
    Equalities equalities = terrain.equalities();
    // The function is not asked while an equality is broken.
    sweepCost =
        (terrain.first().length + terrain.steps())
            * (20 + (equalities.isEmpty() ? logP.cost() : Math.min(logP.cost(), 200)));
    lowestPrice =
        0.5
            / equalities.rows.stream()
                .flatMapToInt(row -> Arrays.stream(row.coefficients()))
                .mapToDouble(factor -> Math.abs((double) factor))
                .max()
                .orElse(1);
  }

  /**
   * An allowed state, which is the terrain's first one if that is allowed.
   *
   * @throws InputException if there is none, or none was found
   */
  int[] first() {
    Box box = terrain.box();
    int[] found =
        Stream.concat(Stream.of(terrain.first()), guesses(box).stream())
            .filter(this::allows)
            .findFirst()
            .orElse(null);
    for (int attempt = 0; found == null && (attempt < 2 || work < WORK); attempt++) {
      double scale = Math.pow(4, attempt % 6);
      found =
          repair(
              terrain.first().clone(),
              Pull.around(box, terrain.first(), c -> scale),
              attempt < 2 ? (attempt == 0 ? 4 : 64) * FIRST_SWEEPS : sweepsFor(WORK / 12));
      if (found == null && attempt == 0) {
        found = backtrack(WORK / 20);
      }
    }
    found = found == null ? backtrack(WORK) : found;
    if (found == null) {
      throw failure != null
          ? failure
          : new InputException(
              "no allowed state was found, and there may be none; if you know one, give it as the"
                  + " start");
    }
    return found;
  }

  int sweepsFor(double allowedWork) {
    return (int) Math.max(FIRST_SWEEPS, Math.min(1e6, allowedWork / sweepCost));
  }

  /** Corners, the middle, and ramps, which suit variables that must be in order. */
  static List<int[]> guesses(Box box) {
    int size = box.size();
    IntUnaryOperator top = c -> box.isBounded(c) ? box.ranges[c] : Math.max(16, size);
    return Stream.<IntUnaryOperator>of(
            c -> 0,
            top,
            c -> (top.applyAsInt(c) + 1) / 2,
            c -> 1,
            c -> (int) (top.applyAsInt(c) * (c + 1L) / (size + 1)),
            c -> (int) ((long) top.applyAsInt(c) * (size - c) / (size + 1)))
        .map(count -> IntStream.range(0, size).map(count).toArray())
        .toList();
  }

  private int @Nullable [] backtrack(double allowedWork) {
    Backtracking search =
        new Backtracking(
            terrain.equalities(),
            this::allows,
            sweepCost / terrain.first().length,
            allowedWork,
            random);
    int[] found = search.find();
    if (found == null && !search.gaveUp()) {
      throw failure != null
          ? failure
          : !metZero
              ? Equalities.noState()
              : new InputException(
                  "no state is allowed: the log probability is minus infinity at every state%s",
                  terrain.equalities().isEmpty() ? "" : " that keeps the equalities");
    }
    return found;
  }

  /** A state where the function fails is not allowed. */
  boolean allows(int[] counts) {
    if (!terrain.equalities().holdAt(counts) || !survives(() -> evaluator.reset(counts))) {
      return false;
    }
    metZero |= evaluator.zeros() > 0;
    return evaluator.zeros() == 0;
  }

  private boolean survives(Runnable evaluation) {
    try {
      evaluation.run();
      return true;
    } catch (Deadline.Passed passed) {
      throw passed;
    } catch (RuntimeException undefined) {
      failure = failure == null ? undefined : failure;
      return false;
    }
  }

  /**
   * Takes these counts to an allowed state in at most so many sweeps, in place; or returns null.
   */
  int @Nullable [] repair(int[] counts, Pull pull, int sweeps) {
    if (!terrain.equalities().holdAt(counts)) {
      terrain.sets().forEach(set -> set.round(counts, terrain.box(), random));
    }
    Walker walker = new Walker(terrain.pulledBy(pull), evaluator, counts, random, false);
    Position position = walker.position;
    position.forgives = true;
    position.isCaptured = true;
    work += sweepCost;
    if (!survives(walker::refresh)) {
      pull.draw(random, counts);
      if (!survives(walker::refresh)) {
        return null;
      }
    }
    // Ever slower anneals follow each other, and each begins at a price of its own.
    for (int length = FIRST_SWEEPS, left = sweeps; left > 0 && walker.tally() > 0; length *= 2) {
      double first =
          length == FIRST_SWEEPS ? 2 : lowestPrice * Math.pow(2 / lowestPrice, random.uniform());
      for (int sweep = 0; sweep < length && left > 0 && walker.tally() > 0; sweep++, left--) {
        Deadline.none().check();
        position.place(
            0, 1, -first * Math.pow(HIGHEST_PRICE / first, Math.min(1, 2.0 * sweep / length)));
        walker.sweep();
        work += sweepCost;
      }
    }
    metZero |= position.metZero;
    failure = failure == null ? position.failure : failure;
    return walker.tally() == 0 ? counts : null;
  }

  /**
   * An allowed state from a draw of the reference, or null.
   *
   * @param share how many of the counts are drawn. The others are the centre's, since a function
   *     may forbid nearly all draws and give no sign of the way back
   */
  int @Nullable [] fresh(double share, int sweeps) {
    Box box = terrain.box();
    int[] counts = new int[box.size()];
    terrain.pull().draw(random, counts);
    if (share == 1) {
      return repair(counts, terrain.pull(), sweeps);
    }
    int[] centre = terrain.pull().centre();
    Arrays.setAll(counts, c -> random.uniform() < share ? counts[c] : centre[c]);
    return repair(
        counts,
        new Pull(
            box,
            centre,
            Arrays.stream(terrain.pull().rates()).map(rate -> rate - Math.log(share)).toArray()),
        sweeps);
  }

  /**
   * Moves an allowed state, in place and by allowed moves, towards another. Returns whether it
   * arrived.
   */
  boolean lead(int[] counts, int[] goal, int sweeps) {
    Walker walker =
        new Walker(
            terrain.pulledBy(Pull.towards(terrain.box(), goal)),
            logP.isFinite() ? new Flat(terrain.box()) : evaluator,
            counts,
            random,
            false);
    walker.position.forgives = true;
    walker.refresh();
    for (int length = FIRST_SWEEPS, left = sweeps; left > 0; length *= 2) {
      double first = length == FIRST_SWEEPS ? HIGHEST_PRICE : Math.pow(20, -random.uniform());
      for (int sweep = 0; sweep < length && left > 0; sweep++, left--) {
        if (Arrays.equals(counts, goal)) {
          return true;
        }
        Deadline.none().check();
        walker.position.place(
            0,
            first * Math.pow(HIGHEST_PRICE / first, Math.min(1, 1.5 * sweep / length)),
            Double.NEGATIVE_INFINITY);
        walker.sweep();
        work += sweepCost;
      }
    }
    return Arrays.equals(counts, goal);
  }

  /** Stands in for a function that forbids nothing, where its values do not matter. */
  private static final class Flat extends Evaluator {
    Flat(Box box) {
      super(box);
    }

    @Override
    protected void evaluate(Change total) {}

    @Override
    protected void weigh(Move move, int times, Change result) {}

    @Override
    protected void keep(Move move, int times) {}
  }
}
