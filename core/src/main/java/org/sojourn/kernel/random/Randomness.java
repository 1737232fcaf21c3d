package org.sojourn.kernel.random;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.arrays.Branchless;

/** One XoRoShiRo128++ stream, with ziggurat variates. Draws do not allocate; one thread owns it. */
public final class Randomness {
  private final XoRoShiRo128PlusPlus source;
  private final ZigguratSampler.Exponential exponential;
  private final ZigguratSampler.NormalizedGaussian gaussian;

  /** The stream that lies {@code stream} jumps of 2^64 draws on from the seed. */
  public Randomness(long seed, int stream) {
    SplitMix64 mixer = new SplitMix64(seed);
    source = new XoRoShiRo128PlusPlus(mixer.next(), mixer.next());
    for (int i = 0; i < stream; i++) {
      source.jump();
    }
    exponential = ZigguratSampler.Exponential.of(source);
    gaussian = ZigguratSampler.NormalizedGaussian.of(source);
  }

  /** Uniform on [0, 1). */
  public double uniform() {
    return (source.next() >>> 11) * 0x1p-53;
  }

  /** Sixty-four fair bits. */
  public long bits() {
    return source.next();
  }

  /** Exponential with mean 1. */
  public double exponential() {
    return exponential.sample();
  }

  public double gaussian() {
    return gaussian.sample();
  }

  /** Uniform on 0 to bound − 1. */
  public int below(int bound) {
    return source.nextInt(bound);
  }

  /** One of 0 to size − 1 in proportion to exp of these logs, which it overwrites. */
  public int byLogWeight(double[] logs, int size) {
    double top = logs[0];
    for (int k = 1; k < size; k++) {
      top = Math.max(top, logs[k]);
    }
    double total = 0;
    for (int k = 0; k < size; k++) {
      total += logs[k] == top ? 1 : Math.exp(logs[k] - top);
      logs[k] = total;
    }
    double u = uniform() * total;
    int drawn = size - 1;
    for (int k = 0; k < size - 1; k++) {
      drawn -= Branchless.below(u, logs[k]);
    }
    return drawn;
  }

  /** The numbers 0 to size − 1 in random order. */
  public int[] permutation(int size) {
    return org.apache.commons.rng.sampling.ArraySampler.shuffle(
        source, IntStream.range(0, size).toArray());
  }

  public UniformRandomProvider source() {
    return source;
  }

  public void transfer(Archive archive) {
    byte[] state = ((RandomProviderDefaultState) source.saveState()).getState();
    archive.values(state);
    source.restoreState(new RandomProviderDefaultState(state));
  }
}
