package org.sojourn.density;

/**
 * A state whose ratio is a scale, which other counts move, times a tabulated function of the
 * component's own count. A sweep reads both once for each visit.
 */
public interface Tabled {
  /** A padded row that follows the state, and is not to be changed. */
  double[] scales();

  /**
   * By component and count, and not to be changed. The logarithm of each is concave, and its last
   * value times any scale is zero.
   */
  double[][] shapes();
}
