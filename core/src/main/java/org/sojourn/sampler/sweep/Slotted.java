package org.sojourn.sampler.sweep;

/** A scan sampler, whose points its path does not show, since a point may replace another. */
public interface Slotted {
  /** Takes each point with its position in its component's slot, in [0, 1). */
  @FunctionalInterface
  interface PointReader {
    void point(int component, double position);
  }

  /** Lists the last sweep's points in order. */
  void forEachPoint(PointReader reader);
}
