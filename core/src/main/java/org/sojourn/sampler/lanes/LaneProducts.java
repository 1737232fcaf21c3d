package org.sojourn.sampler.lanes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sojourn.archive.Archive;
import org.sojourn.kernel.lanes.LaneKernel;
import org.sojourn.kernel.lanes.Lanes;
import org.sojourn.sampler.walkers.PairTally;

/**
 * Sums of products of counts over all walkers and sweeps. Each lane keeps a bit for each of the
 * last 32 sweeps, so a pair's sum over those 512 states is eight population counts. The sums are
 * whole numbers, so settling early changes nothing. A large model gives one sweep in a few, since
 * the cost grows with its size.
 */
final class LaneProducts implements PairTally {
  private static final int WORDS = Lanes.COUNT / 2;

  private final LaneModel model;
  private final int[] state;
  private final LaneKernel.Fold remember;
  private final int[] histories;
  private final int digits;

  // The binary digits that hold any bit, with the component and the place of each.
  private final long[] bits;
  private final int[] owners;
  private final int[] places;
  private final long[] blockProducts;

  /** The lower triangle. */
  private final double[][] products;

  private final double[] totals;
  private final int thinning;
  private long offered;
  private int sweeps;

  LaneProducts(Bundle bundle) {
    model = bundle.model();
    state = bundle.state();
    remember = bundle.kernel.remember();
    histories = Lanes.rows(model.size() * model.depth());
    totals = new double[model.size()];
    thinning = 1 + model.size() / 200;
    digits = Integer.SIZE - Integer.numberOfLeadingZeros(model.depth());
    bits = new long[model.size() * digits * WORDS];
    owners = new int[model.size() * digits];
    places = new int[owners.length];
    blockProducts = new long[model.size()];
    products =
        IntStream.rangeClosed(1, model.size()).mapToObj(double[]::new).toArray(double[][]::new);
  }

  @Override
  public void add() {
    if (offered++ % thinning != 0) {
      return;
    }
    remember.run(state, histories);
    if (++sweeps == Integer.SIZE) {
      settle();
    }
  }

  private void settle() {
    int used = 0;
    for (int i = 0; sweeps > 0 && i < products.length; i++) {
      int first = used;
      used = appendDigits(i, used);
      Arrays.fill(blockProducts, 0, i + 1, 0);
      for (int row = first; row < used; row++) {
        addProducts(row, used);
      }
      for (int j = 0; j <= i; j++) {
        products[i][j] += (double) blockProducts[j];
      }
    }
    Arrays.fill(histories, 0);
    sweeps = 0;
  }

  /** Row c says that the count passes c, so digit k is the parity of every 2^k-th row. */
  private int appendDigits(int component, int from) {
    int used = from;
    for (int place = 0; place < digits; place++) {
      long any = 0;
      for (int word = 0; word < WORDS; word++) {
        long parity = 0;
        for (int row = (1 << place) - 1; row < model.depth(); row += 1 << place) {
          int at = Lanes.at(model.rowOf(component) + row) + 2 * word;
          parity ^= (long) histories[at] << 32 | Integer.toUnsignedLong(histories[at + 1]);
        }
        bits[used * WORDS + word] = parity;
        any |= parity;
        totals[component] += Long.bitCount(parity) << place;
      }
      owners[used] = component;
      places[used] = place;
      used += any == 0 ? 0 : 1;
    }
    return used;
  }

  private void addProducts(int row, int used) {
    long[] all = bits;
    int own = row * WORDS;
    long a = all[own];
    long b = all[own + 1];
    long c = all[own + 2];
    long d = all[own + 3];
    long e = all[own + 4];
    long f = all[own + 5];
    long g = all[own + 6];
    long h = all[own + 7];
    int place = places[row];
    for (int other = 0; other < used; other++) {
      int at = other * WORDS;
      int both =
          Long.bitCount(a & all[at])
              + Long.bitCount(b & all[at + 1])
              + Long.bitCount(c & all[at + 2])
              + Long.bitCount(d & all[at + 3])
              + Long.bitCount(e & all[at + 4])
              + Long.bitCount(f & all[at + 5])
              + Long.bitCount(g & all[at + 6])
              + Long.bitCount(h & all[at + 7]);
      blockProducts[owners[other]] += both << (place + places[other]);
    }
  }

  @Override
  public Sums sums() {
    settle();
    return new Sums(
        (double) (Lanes.COUNT * Math.floorDiv(offered + thinning - 1, thinning)), totals, products);
  }

  @Override
  public void transfer(Archive archive) {
    settle();
    archive.values(products);
    archive.values(totals);
    offered = archive.value(offered);
  }
}
