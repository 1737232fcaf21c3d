package org.sojourn.sampler.sweep;

import java.util.stream.DoubleStream;
import org.sojourn.archive.Archive;
import org.sojourn.density.State;
import org.sojourn.kernel.points.PointQueue;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Trajectory;

/**
 * The scan sampler on counts, unbiased by Theorem 1 with {@link BaseIntensity#slots}. Within a
 * component's slot, the last sweep's points leave at their own positions and new ones arrive at
 * rate r. Components take turns, so one queue holds every position in the order it is needed.
 */
public class CountScan extends Sweep implements Slotted {
  final PointQueue positions = new PointQueue();

  public CountScan(State state, Randomness random) {
    super(state, random);
    for (int count : counts) {
      DoubleStream.generate(random::uniform)
          .limit(count)
          .sorted()
          .forEach(position -> positions.add(position, 0));
    }
  }

  @Override
  void sweep(Trajectory trajectory) {
    // By memorylessness, hazard that is left at a departure or a slot's end carries on.
    double hazard = random.exponential();
    for (int i = 0; i < counts.length; i++) {
      int count = counts[i];
      int leaving = count;
      double now = 0;
      while (true) {
        double rate = state.ratio(i, count);
        double next = leaving > 0 ? positions.firstTime() : 1;
        double available = rate * (next - now);
        if (hazard < available) {
          now += hazard / rate;
          positions.add(now, 0);
          count++;
          hazard = random.exponential();
        } else {
          hazard -= available;
          if (leaving == 0) {
            break;
          }
          now = next;
          positions.remove();
          leaving--;
          count--;
        }
      }
      if (count != counts[i]) {
        change(i, count - counts[i], trajectory);
      }
    }
  }

  @Override
  public void forEachPoint(PointReader reader) {
    int k = 0;
    for (int i = 0; i < counts.length; i++) {
      for (int own = 0; own < counts[i]; own++) {
        reader.point(i, positions.time(k++));
      }
    }
  }

  @Override
  public void transfer(Archive archive) {
    positions.transfer(archive);
  }
}
