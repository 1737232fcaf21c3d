package org.sojourn.sampler;

/**
 * The points in the window, in no particular order. It is valid only during the call it is given
 * to.
 */
public interface Window {
  /** The number of points. */
  int size();

  /** The time of point k, in windows. Only its phase has meaning. */
  double time(int k);

  /** The component of point k. */
  int component(int k);
}
