package org.sojourn.sampler.sweep;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sojourn.archive.Archive;
import org.sojourn.density.State;
import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/**
 * The scan sampler on binary components, unbiased by Theorem 1 with {@link BaseIntensity#slots}. A
 * component's old point leaves at its own position in the slot, and a new one comes an Exp(r) time
 * later if the slot lasts that long.
 */
public final class BinaryScan extends Sweep implements Slotted {
  /**
   * By component, then count: the part of the slot in which a point may arrive. That is all of it
   * at count 0, and what follows the old point at count 1. Indexing costs less than choosing.
   */
  private final double[] rooms;

  public BinaryScan(State state, Randomness random) {
    super(state, random);
    rooms =
        Arrays.stream(counts)
            .boxed()
            .flatMapToDouble(count -> DoubleStream.of(1, count == 0 ? 1 : 1 - random.uniform()))
            .toArray();
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int i = 0; i < counts.length; i++) {
      double hazard = random.exponential();
      double rate = state.odds(i);
      double room = rooms[2 * i + counts[i]];
      rooms[2 * i + 1] = room - hazard / rate;
      if (Branchless.below(hazard, rate * room) != counts[i]) {
        change(i, 1 - 2 * counts[i], trajectory);
      }
    }
  }

  @Override
  public void forEachPoint(PointReader reader) {
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        reader.point(i, 1 - rooms[2 * i + 1]);
      }
    }
  }

  @Override
  public void transfer(Archive archive) {
    archive.values(rooms);
  }
}
