package org.sojourn.sampler.lanes;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Checks;
import org.sojourn.density.Colouring;
import org.sojourn.density.Pairwise;
import org.sojourn.kernel.lanes.Lanes;

/**
 * A sparse binary model. Sites of one colour share no coupling, so a block of them is visited at
 * once, with fields summed afresh.
 */
final class SparseLanes extends LaneModel {
  /** Rows that share a colour. Each pass adds four couplings to as many first rows as need them. */
  private record Block(int firstRow, int rows, int[][] passes) {}

  private final int[] rowOf;
  private final Block[] blocks;
  private final double sweepCost;

  SparseLanes(FixedPoint rounded, int[] colours) {
    super(rounded);
    Pairwise model = rounded.model();
    int[] passes =
        IntStream.range(0, size).map(i -> Math.max(1, (couplings(model, i) + 3) / 4)).toArray();
    int[] order = IntStream.range(0, size).toArray();
    IntArrays.mergeSort(
        order,
        (a, b) -> colours[a] != colours[b] ? colours[a] - colours[b] : passes[b] - passes[a]);
    rowOf = new int[size];
    for (int row = 0; row < size; row++) {
      rowOf[order[row]] = row;
    }
    List<Block> built = new ArrayList<>();
    int first = 0;
    for (int row = 1; row <= size; row++) {
      if (row == size
          || row - first == Lanes.BLOCK
          || colours[order[row]] != colours[order[first]]) {
        built.add(
            new Block(
                first, row - first, quads(rounded, Arrays.copyOfRange(order, first, row), passes)));
        first = row;
      }
    }
    blocks = built.toArray(Block[]::new);
    sweepCost =
        60 + 60.0 * blocks.length + 26.0 * size + 6.0 * Arrays.stream(passes).asLongStream().sum();
  }

  private static int couplings(Pairwise model, int site) {
    int count = 0;
    for (int k = 0; k < model.degree(site); k++) {
      count += model.coupling(site, k) == 0 ? 0 : 1;
    }
    return count;
  }

  /** A greedy colouring, or null if the model is better treated as dense. */
  static int @Nullable [] colours(Pairwise model) {
    int size = model.dimension();
    boolean mayBeDense = size <= Checks.MAX_DENSE_VARIABLES;
    if (mayBeDense
        && IntStream.range(0, size).map(i -> couplings(model, i)).average().orElse(0)
            > Math.max(48, size / 25.0)) {
      return null;
    }
    int[] colours = Colouring.of(model);
    int most = 1 + Arrays.stream(colours).max().orElse(0);
    return mayBeDense && 3 * most > size + 2 ? null : colours;
  }

  private int[][] quads(FixedPoint rounded, int[] sites, int[] passes) {
    Pairwise model = rounded.model();
    int[][] quads = new int[passes[sites[0]]][];
    int rows = sites.length;
    for (int pass = 0; pass < quads.length; pass++) {
      while (passes[sites[rows - 1]] <= pass) {
        rows--;
      }
      quads[pass] = new int[Lanes.QUAD * rows];
    }
    for (int row = 0; row < sites.length; row++) {
      int site = sites[row];
      quads[0][Lanes.QUAD * row] = rounded.own(site, 0);
      int filled = 0;
      for (int k = 0; k < model.degree(site); k++) {
        if (model.coupling(site, k) != 0) {
          int at = Lanes.QUAD * row + 1 + 2 * (filled % 4);
          quads[filled / 4][at] = Lanes.at(rowOf[model.neighbour(site, k)]);
          quads[filled++ / 4][at + 1] = rounded.coupling(site, k);
        }
      }
    }
    return quads;
  }

  @Override
  public int rowOf(int component) {
    return rowOf[component];
  }

  @Override
  public double sweepCost() {
    return sweepCost;
  }

  @Override
  void sweep(Bundle bundle) {
    Lanes lanes = bundle.lanes;
    for (Block block : blocks) {
      bundle.open(block.firstRow, block.rows);
      lanes.keep = 0;
      for (int[] quads : block.passes) {
        lanes.quads = quads;
        lanes.run(bundle.kernel.sumFields(), Lanes.FIRST, Lanes.at(quads.length / Lanes.QUAD));
        lanes.keep = -1;
      }
      bundle.decide(Lanes.FIRST, Lanes.at(block.rows));
    }
  }
}
