package org.sojourn.sampler.packed;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sojourn.density.Colouring;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.density.Spins;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.bits.WordKernel;
import org.sojourn.kernel.bits.Words;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.walkers.Suitability;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.sampler.walkers.Walkers;

/**
 * A spin model whose couplings and fields are small whole multiples of one unit, laid out for
 * {@link PackedWalkers}. A multiple is that many bonds, and a field is bonds to a spin that is
 * always down. Sites of one colour share no bond, so a block of them is visited at once. It is
 * immutable and shared.
 */
public final class PackedModel implements WalkerModel {
  public static final int WALKERS = Long.SIZE;

  /** The most bonds of one site, which is what its count's digits can hold. */
  private static final int MOST_BONDS = (1 << Words.PLANES) - 1;

  /**
   * A weight is a multiple of the unit if it is this close to one, as a share of the site's
   * largest.
   */
  private static final double ROUNDING = 1e-11;

  /** A block takes sites with fewer bonds than its first one until they would waste this many. */
  private static final int MOST_PADDING = 48;

  /** What breaking one bond takes from log f. */
  final double step;

  /** log f if every bond were satisfied. */
  final double logFAtBest;

  /**
   * The spins lie below this index of the state, and each one's opposite lies this far after it.
   * The word at index 0 is the spin that is always down.
   */
  final int opposites;

  final int[] placeOf;
  final BondBlock[] blocks;

  /** Blocks that hold each bond once, for the energy. */
  final BondBlock[] owners;

  final int mostBonds;
  private final double sweepCost;

  private PackedModel(Pairwise pairs, double unit, int[][] lists) {
    int size = lists.length;
    int[] colours = Colouring.of(pairs);
    int[] order = IntStream.range(0, size).toArray();
    // An odd count of bonds cannot be padded to an even one.
    IntUnaryOperator kind = i -> 2 * colours[i] + lists[i].length % 2;
    IntArrays.mergeSort(
        order,
        (a, b) ->
            kind.applyAsInt(a) != kind.applyAsInt(b)
                ? kind.applyAsInt(a) - kind.applyAsInt(b)
                : lists[b].length - lists[a].length);
    placeOf = new int[size];
    List<int[]> groups = new ArrayList<>();
    int place = Words.FIRST;
    for (int from = 0, to = 1, padding = 0; to <= size; to++) {
      padding += to < size ? lists[order[from]].length - lists[order[to]].length : 0;
      if (to == size
          || to - from == Words.BLOCK
          || kind.applyAsInt(order[to]) != kind.applyAsInt(order[from])
          || (padding > MOST_PADDING && (to - from) % Words.STRIP == 0)) {
        groups.add(Arrays.copyOfRange(order, from, to));
        for (int k = from; k < to; k++) {
          placeOf[order[k]] = place + k - from;
        }
        place += padded(to - from);
        from = to;
        padding = 0;
      }
    }
    opposites = (place + 7) / 8 * 8;
    step = 2 * unit;
    blocks = groups.stream().map(sites -> block(sites, lists)).toArray(BondBlock[]::new);
    owners =
        groups.stream()
            .map(sites -> owner(sites, lists))
            .filter(block -> block.bonds() > 0)
            .toArray(BondBlock[]::new);
    mostBonds = Arrays.stream(blocks).mapToInt(BondBlock::bonds).max().orElse(0);
    // While all spins are down, a bond to an opposite is broken, and each bond between two sites is
    // listed twice.
    logFAtBest =
        pairs.logFAtZero()
            + step
                * Arrays.stream(lists)
                    .flatMapToInt(Arrays::stream)
                    .mapToDouble(bond -> bond >= 0 ? 0 : ~bond == size ? 1 : 0.5)
                    .sum();
    sweepCost =
        1500
            + Arrays.stream(blocks)
                .mapToDouble(
                    block -> 150 + 15.0 * block.bonds() + block.sites() * (8 + 2.0 * block.bonds()))
                .sum();
  }

  private static int padded(int sites) {
    return (sites + Words.STRIP - 1) / Words.STRIP * Words.STRIP;
  }

  /**
   * A list names a neighbour, or the number of sites for the spin that is always down, or the
   * complement of either for its opposite.
   */
  private int indexOf(int bond) {
    int site = bond < 0 ? ~bond : bond;
    return (site == placeOf.length ? 0 : placeOf[site]) + (bond < 0 ? opposites : 0);
  }

  /**
   * Bonds to a site's own spin and to its opposite, in pairs, leave its change in energy as it is.
   */
  private BondBlock block(int[] sites, int[][] lists) {
    int first = placeOf[sites[0]];
    int bonds = lists[sites[0]].length;
    int[][] indices = new int[padded(sites.length)][bonds];
    for (int k = 0; k < indices.length; k++) {
      int[] list = k < sites.length ? lists[sites[k]] : new int[0];
      for (int bond = 0; bond < bonds; bond++) {
        indices[k][bond] =
            bond < list.length ? indexOf(list[bond]) : first + k + bond % 2 * opposites;
      }
    }
    return BondBlock.of(first, bonds, indices);
  }

  /** A bond belongs to its later end. */
  private BondBlock owner(int[] sites, int[][] lists) {
    int first = placeOf[sites[0]];
    int[][] indices =
        IntStream.range(0, padded(sites.length))
            .mapToObj(
                k ->
                    k < sites.length
                        ? Arrays.stream(lists[sites[k]])
                            .map(this::indexOf)
                            .filter(index -> index % opposites < first)
                            .toArray()
                        : new int[0])
            .toArray(int[][]::new);
    return BondBlock.of(
        first, Arrays.stream(indices).mapToInt(list -> list.length).max().orElse(0), indices);
  }

  public static Suitability of(Density density) {
    Spins spins = Spins.of(density);
    if (spins == null) {
      return new Suitability(null, "a bit for each walker needs a binary quadratic model", false);
    }
    Pairwise pairs = spins.pairs();
    double unit = 0;
    double largest = density.largestTerm();
    for (int i = 0; i < pairs.dimension(); i++) {
      for (int k = -1; k < pairs.degree(i); k++) {
        unit = commonUnit(unit, Math.abs(weight(spins, i, k)), ROUNDING * largest);
      }
      if (unit * 4 * MOST_BONDS < largest && unit > 0) {
        break;
      }
    }
    int[][] lists = new int[pairs.dimension()][];
    for (int i = 0; i < lists.length; i++) {
      IntArrayList list = new IntArrayList();
      for (int k = -1; k < pairs.degree(i) && unit > 0; k++) {
        double weight = weight(spins, i, k);
        double multiple = Math.rint(Math.abs(weight) / unit);
        if (list.size() + multiple > MOST_BONDS
            || Math.abs(Math.abs(weight) - multiple * unit) > ROUNDING * largest) {
          return new Suitability(
              null,
              "as a model of spins, its couplings and fields must be whole multiples of one number,"
                  + " which add up to at most "
                  + MOST_BONDS
                  + " for each spin",
              false);
        }
        int bond =
            k < 0
                ? (weight < 0 ? lists.length : ~lists.length)
                : weight > 0 ? pairs.neighbour(i, k) : ~pairs.neighbour(i, k);
        IntStream.range(0, (int) multiple).forEach(copy -> list.add(bond));
      }
      lists[i] = list.toIntArray();
    }
    return Suitability.of(new PackedModel(pairs, unit, lists));
  }

  /** What multiplies the product of two spins in log f, or for k = −1, the site's own spin. */
  private static double weight(Spins spins, int site, int k) {
    return k < 0 ? spins.fields()[site] : spins.coupling(site, k);
  }

  /** Euclid's algorithm, in which what is left within the tolerance is nothing. */
  private static double commonUnit(double one, double other, double tolerance) {
    double larger = one;
    double smaller = other;
    while (smaller > tolerance) {
      double rest = Math.abs(larger - smaller * Math.rint(larger / smaller));
      larger = smaller;
      smaller = rest;
    }
    return one > 0 && Math.abs(larger - one) <= tolerance ? one : larger;
  }

  @Override
  public int walkers() {
    return WALKERS;
  }

  @Override
  public int size() {
    return placeOf.length;
  }

  @Override
  public int depth() {
    return 1;
  }

  @Override
  public double sweepCost() {
    return sweepCost;
  }

  @Override
  public double wordCost() {
    return 1;
  }

  /** The rule is always Metropolis's. */
  @Override
  public Walkers start(
      SamplerKind rule, Kernel kernel, Randomness random, IntFunction<int[]> start) {
    return new PackedWalkers(this, WordKernel.of(kernel), random, start);
  }
}
