package org.sojourn.sampler;

import java.util.Arrays;
import org.sojourn.kernel.Archive;
import org.sojourn.kernel.Branchless;
import org.sojourn.kernel.Randomness;
import org.sojourn.target.State;

/**
 * The scan sampler on binary components, exact by Theorem 1 with {@link BaseIntensity#slots}. A
 * component's old point leaves at its own position in the slot, and a new one comes an Exp(r) time
 * later if the slot lasts that long.
 */
final class BinaryScan extends Sweep implements Slotted {
  /** The part of each slot that follows its point: all of it, where there is none. */
  private final double[] room;

  BinaryScan(State state, Randomness random) {
    super(state, random);
    room =
        Arrays.stream(counts).mapToDouble(count -> count == 0 ? 1 : 1 - random.uniform()).toArray();
  }

  @Override
  void sweep(Trajectory trajectory) {
    for (int i = 0; i < counts.length; i++) {
      double hazard = random.exponential();
      double rate = state.odds(i);
      int count = Branchless.below(hazard, rate * room[i]);
      room[i] = Branchless.choose(count, room[i] - hazard / rate, 1);
      if (count != counts[i]) {
        change(i, 2 * count - 1, trajectory);
      }
    }
  }

  @Override
  public void forEachPoint(PointReader reader) {
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        reader.point(i, 1 - room[i]);
      }
    }
  }

  @Override
  public void transfer(Archive archive) {
    archive.values(room);
  }
}
