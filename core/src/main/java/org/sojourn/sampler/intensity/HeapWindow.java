package org.sojourn.sampler.intensity;

import org.sojourn.kernel.points.PointHeap;
import org.sojourn.sampler.Window;

/** A heap of departure times, seen as the times at which its points came. */
public record HeapWindow(PointHeap heap) implements Window {
  @Override
  public int size() {
    return heap.size();
  }

  @Override
  public double time(int k) {
    return heap.time(k) - 1;
  }

  @Override
  public int component(int k) {
    return heap.component(k);
  }
}
