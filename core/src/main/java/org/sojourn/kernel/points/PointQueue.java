package org.sojourn.kernel.points;

import org.sojourn.archive.Archive;

/** Points in the order they came: the paper's two queues, as one ring on primitives. */
public final class PointQueue extends PointStore {
  private int head;
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public void add(double time, int component) {
    if (size == times.length) {
      unwrap();
    }
    int tail = (head + size++) & (times.length - 1);
    times[tail] = time;
    components[tail] = component;
  }

  /** The time of the oldest point. */
  public double firstTime() {
    return times[head];
  }

  /** The time of the point that has k older ones before it. */
  public double time(int k) {
    return times[(head + k) & (times.length - 1)];
  }

  /** Removes the oldest point, and returns its component. */
  public int remove() {
    int component = components[head];
    head = (head + 1) & (times.length - 1);
    size--;
    return component;
  }

  private void unwrap() {
    doubleCapacity();
    System.arraycopy(times, 0, times, size, head);
    System.arraycopy(components, 0, components, size, head);
  }

  @Override
  public void transfer(Archive archive) {
    super.transfer(archive);
    head = archive.value(head);
    size = archive.value(size);
  }
}
