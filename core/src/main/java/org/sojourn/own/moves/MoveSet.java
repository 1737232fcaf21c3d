package org.sojourn.own.moves;

/** Moves of one kind, which keep every equality. It is immutable and shared. */
public interface MoveSet {
  /** Tries about as many as it has components. It does not allocate. */
  void sweep(Mover chain);

  /** Roughly the steps of single components that a sweep proposes. */
  double steps();
}
