package org.sojourn.kernel.points;

import org.sojourn.archive.Archive;
import org.sojourn.kernel.arrays.Branchless;

/**
 * Points that may overtake one another: a binary heap, earliest time first. It is our own because
 * it beats fastutil's in the "heap" benchmark.
 */
public final class PointHeap extends PointStore {
  private int size;

  public int size() {
    return size;
  }

  /** The time in place k of the heap. Place 0 holds the earliest. */
  public double time(int k) {
    return times[k];
  }

  /** The component in place k. After {@link #clear}, it lasts until that place is filled again. */
  public int component(int k) {
    return components[k];
  }

  public void clear() {
    size = 0;
  }

  public void add(double time, int component) {
    if (size == times.length) {
      doubleCapacity();
    }
    int place = size++;
    while (place > 0 && times[(place - 1) >> 1] > time) {
      place = pull(place, (place - 1) >> 1);
    }
    times[place] = time;
    components[place] = component;
  }

  /** Removes the earliest point, and returns its component. */
  public int remove() {
    int earliest = components[0];
    size--;
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      child += Branchless.below(times[child + 1], times[child]);
      if (times[child] >= times[size]) {
        break;
      }
      place = pull(place, child);
    }
    pull(place, size);
    return earliest;
  }

  private int pull(int to, int from) {
    times[to] = times[from];
    components[to] = components[from];
    return from;
  }

  @Override
  public void transfer(Archive archive) {
    super.transfer(archive);
    size = archive.value(size);
  }
}
