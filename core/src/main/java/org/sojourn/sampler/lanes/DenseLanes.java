package org.sojourn.sampler.lanes;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.density.Pairwise;
import org.sojourn.kernel.lanes.LaneKernel;
import org.sojourn.kernel.lanes.Lanes;

/**
 * A dense model, binary or on counts. Within a block, each site in turn is decided in all lanes,
 * and pushes its change to the later ones. Then each walker adds the columns of the sites that it
 * changed to its sums. A small binary model sums its fields afresh instead, where vectors make that
 * quicker. The sums are exact, so both ways give the same path.
 */
final class DenseLanes extends LaneModel {
  private static final int LARGEST_AFRESH = 200;

  /** The sites whose fields are summed afresh together. */
  private static final int GROUP = 4;

  private final int blockSites;
  private final int[][] columns;

  /** For each row, the log ratio up to it while all other sites are empty. */
  private final int[] own;

  // For each block, as Lanes.within: over the whole block, and over each group alone.
  private final int[][][] withinBlock;
  private final int[][][] withinGroup;

  /** For each group, as the kernel's sumDense takes them; or none. */
  private final int[][] quads;

  DenseLanes(FixedPoint rounded) {
    super(rounded);
    Pairwise model = rounded.model();
    columns = new int[size][];
    for (int i = 0; i < size; i++) {
      columns[i] = column();
      for (int k = 0; k < model.degree(i); k++) {
        columns[i][Lanes.FIRST + model.neighbour(i, k)] = rounded.coupling(i, k);
      }
    }
    own =
        IntStream.range(0, size * depth)
            .map(row -> rounded.own(row / depth, row % depth))
            .toArray();
    blockSites = Lanes.BLOCK / Math.max(2, depth);
    withinBlock = within(blockSites);
    boolean afresh = depth == 1 && size <= LARGEST_AFRESH;
    withinGroup = afresh ? within(GROUP) : withinBlock;
    quads =
        IntStream.range(0, afresh ? (size + GROUP - 1) / GROUP : 0)
            .mapToObj(this::quadsOf)
            .toArray(int[][]::new);
  }

  private int[] column() {
    return Lanes.rows((size + Lanes.COUNT - 1) / Lanes.COUNT);
  }

  private int[][][] within(int span) {
    int[][][] within = new int[(size + blockSites - 1) / blockSites][Lanes.BLOCK][];
    for (int site = 0; site < size; site++) {
      int next = Lanes.FIRST + site + 1;
      int later = Math.min(size - 1 - site, span - 1 - site % span);
      int[] column = columns[site];
      within[site / blockSites][site % blockSites * depth] =
          IntStream.range(0, later * depth).map(row -> column[next + row / depth]).toArray();
    }
    return within;
  }

  private int[] quadsOf(int group) {
    return IntStream.range(0, GROUP * (size + 1))
        .map(
            q -> {
              int site = Math.min(size - 1, GROUP * group + q % GROUP);
              return q < GROUP ? own[site] : columns[site][Lanes.FIRST + q / GROUP - 1];
            })
        .toArray();
  }

  @Override
  public int rowOf(int component) {
    return component * depth;
  }

  @Override
  public double sweepCost() {
    return 300 + size * (70.0 * depth + 0.27 * size);
  }

  @Override
  void equip(Bundle bundle) {
    Lanes lanes = bundle.lanes;
    lanes.columns = columns;
    lanes.masks = Arrays.stream(lanes.state).map(row -> row >> 31).toArray();
    lanes.sums = Stream.generate(this::column).limit(Lanes.COUNT).toArray(int[][]::new);
    int[] counts = new int[size];
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      bundle.read(lane, counts);
      for (int site = 0; site < size; site++) {
        for (int i = 0; counts[site] > 0 && i < columns[site].length; i++) {
          lanes.sums[lane][i] += counts[site] * columns[site][i];
        }
      }
    }
  }

  @Override
  void sweep(Bundle bundle) {
    LaneKernel.Pass sumAfresh = quads.length == 0 ? null : bundle.kernel.sumDense();
    for (int block = 0; block < withinBlock.length; block++) {
      int first = block * blockSites;
      int sites = Math.min(blockSites, size - first);
      bundle.openCoupled(first * depth, sites * depth);
      bundle.lanes.within = sumAfresh == null ? withinBlock[block] : withinGroup[block];
      if (sumAfresh == null) {
        visitBySums(bundle, first, sites);
      } else {
        visitAfresh(bundle, sumAfresh, first, sites);
      }
      bundle.closeCoupled(Lanes.at(sites * depth));
    }
  }

  private void visitAfresh(Bundle bundle, LaneKernel.Pass sum, int first, int sites) {
    for (int k = 0; k < sites; k += GROUP) {
      bundle.lanes.quads = quads[(first + k) / GROUP];
      bundle.lanes.run(sum, Lanes.at(k), Lanes.at(k + GROUP));
      bundle.decideInTurn(Lanes.at(k), Lanes.at(Math.min(sites, k + GROUP)));
    }
  }

  private void visitBySums(Bundle bundle, int first, int sites) {
    gather(bundle.lanes, first, sites);
    bundle.decideInTurn(Lanes.FIRST, Lanes.at(sites * depth));
    bundle.lanes.firstColumn = first;
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      bundle.lanes.run(bundle.kernel.spread(), lane, listMoved(bundle.lanes, lane, sites));
    }
  }

  private void gather(Lanes lanes, int first, int sites) {
    int[] fields = lanes.fields;
    int[][] sums = lanes.sums;
    for (int row = 0; row < sites * depth; row += depth) {
      int place = Lanes.FIRST + first + row / depth;
      int alone = own[first * depth + row];
      int at = Lanes.at(row);
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        fields[at + lane] = sums[lane][place] + alone;
      }
      for (int count = 1; count < depth; count++) {
        int rise = own[first * depth + row + count] - alone;
        int higher = at + count * Lanes.COUNT;
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
          fields[higher + lane] = fields[at + lane] + rise;
        }
      }
    }
  }

  private int listMoved(Lanes lanes, int lane, int sites) {
    int[] moved = lanes.moved;
    int[] deltas = lanes.deltas;
    int count = 0;
    for (int k = 0, at = Lanes.FIRST + lane; k < sites; k++, at += depth * Lanes.COUNT) {
      moved[count] = deltas[at] << 8 | k;
      count += (deltas[at] | -deltas[at]) >>> 31;
    }
    moved[count] = 0;
    moved[count + 1] = 0;
    moved[count + 2] = 0;
    return count;
  }
}
