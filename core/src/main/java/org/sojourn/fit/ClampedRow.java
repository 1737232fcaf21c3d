package org.sojourn.fit;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.sojourn.density.Density;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.Sampler;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;

/** One data row's missing cells and hidden units, with its observed cells held still. */
public final class ClampedRow {
  /** The units that are sampled. */
  public final int[] latent;

  public final Density density;

  public ClampedRow(Density network, int[] row) {
    int[] held = Arrays.copyOf(row, network.dimension());
    IntArrayList free = new IntArrayList();
    for (int i = 0; i < held.length; i++) {
      if (i >= row.length || row[i] < 0) {
        free.add(i);
        held[i] = 0;
      }
    }
    latent = free.toIntArray();
    density = network.clamp(latent, held);
  }

  public static int latentCount(int[] row, int hidden) {
    return hidden + (int) Arrays.stream(row).filter(cell -> cell < 0).count();
  }

  /** A chain on the latent units, which changes these counts in place. */
  public Sampler start(int[] counts, Randomness random) {
    return Dynamics.of(SamplerKind.GIBBS)
        .start(density, Kernels.best(), counts, random, false, null);
  }

  /** A row as a whole state, with its missing cells and the hidden units at zero. */
  public static int[] startAt(int[] row, int units) {
    return Arrays.stream(Arrays.copyOf(row, units)).map(cell -> Math.max(0, cell)).toArray();
  }
}
