package org.sojourn.kernel.arrays;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vectors of doubles that the passes over {@link Padded} rows use. */
public final class VectorShape {
  public static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > Padded.LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  public static final int WIDTH = SPECIES.length();

  /** Loaded where it is used: a broadcast ahead of a long nested loop gets allocated. */
  public static final double[] ONES = Padded.filled(Padded.LANES, 1);

  private VectorShape() {}
}
