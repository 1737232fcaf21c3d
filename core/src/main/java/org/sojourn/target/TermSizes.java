package org.sojourn.target;

/**
 * The sizes of a model's terms as they were given. Terms are summed when a model is built or
 * clamped, so a large one can round a small one away and then cancel, leaving no trace in the
 * density.
 */
final class TermSizes {
  /** By variable, and then for the constants. */
  private final double[] largest;

  private double smallest = Double.POSITIVE_INFINITY;

  TermSizes(int variables) {
    largest = new double[variables + 1];
  }

  private TermSizes(TermSizes other) {
    largest = other.largest.clone();
    smallest = other.smallest;
  }

  TermSizes copy() {
    return new TermSizes(this);
  }

  /** Notes a term that holds this variable. */
  void add(int variable, double weight) {
    double size = Math.abs(weight);
    largest[variable] = Math.max(largest[variable], size);
    smallest = size > 0 && size < smallest ? size : smallest;
  }

  void addConstant(double value) {
    largest[largest.length - 1] = Math.max(largestConstant(), Math.abs(value));
  }

  /** It is 0 for a model that keeps no such record. */
  double largestAt(int variable) {
    return variable < largest.length - 1 ? largest[variable] : 0;
  }

  double largestConstant() {
    return largest[largest.length - 1];
  }

  /** Of the terms that hold a variable and are not zero. It is infinite if there is none. */
  double smallest() {
    return smallest;
  }
}
