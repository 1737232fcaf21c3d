package org.sojourn.density;

import java.util.List;
import org.sojourn.kernel.random.Randomness;

/** A part of a density's tables that can be drawn exactly, and whose Z is known. */
public interface Reference {
  List<Factor> tables();

  /** The tables that the density has beside them. */
  List<Factor> rest();

  /** Whether a site may take a state here. */
  boolean allows(int site, int state);

  double logZ();

  /** Overwrites the sites' values with an independent draw. It does not allocate. */
  void draw(Randomness random, int[] values);
}
