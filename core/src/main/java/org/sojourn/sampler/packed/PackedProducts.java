package org.sojourn.sampler.packed;

import java.util.stream.IntStream;
import org.sojourn.archive.Archive;
import org.sojourn.sampler.walkers.PairTally;

/**
 * Sums of products of spins, by one population count for each pair. That grows faster than a sweep
 * does, so a larger model gives fewer of its sweeps.
 */
final class PackedProducts implements PairTally {
  private final PackedWalkers walkers;
  private final long[] words;
  private final double[][] products;
  private final int thinning;
  private long offered;

  PackedProducts(PackedWalkers walkers) {
    this.walkers = walkers;
    words = new long[walkers.model.size()];
    thinning = 1 + words.length / 8;
    products =
        IntStream.rangeClosed(1, words.length).mapToObj(double[]::new).toArray(double[][]::new);
  }

  @Override
  public void add() {
    if (offered++ % thinning != 0) {
      return;
    }
    walkers.words(0, words);
    for (int i = 0; i < words.length; i++) {
      for (int j = 0; j <= i; j++) {
        products[i][j] += Long.bitCount(words[i] & words[j]);
      }
    }
  }

  @Override
  public Sums sums() {
    return new Sums(
        (double) (Long.SIZE * Math.floorDiv(offered + thinning - 1, thinning)),
        IntStream.range(0, words.length).mapToDouble(i -> products[i][i]).toArray(),
        products);
  }

  @Override
  public void transfer(Archive archive) {
    archive.values(products);
    offered = archive.value(offered);
  }
}
