package org.sojourn.density.counts;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Groups;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/** f = ∏ fugacityᵢ^yᵢ on the independent sets of a graph. */
public final class HardCoreDensity implements Density {
  private final double[] fugacities;
  private final double[] logFugacities;

  /** Each vertex's places in {@link #neighbours}. */
  private final Groups byVertex;

  private final int[] neighbours;
  private final double typicalCount;

  public HardCoreDensity(double[] fugacities, int[][] edges) {
    int size = fugacities.length;
    IntArrayList ends = new IntArrayList();
    for (int[] edge : edges) {
      if (edge.length != 2
          || edge[0] == edge[1]
          || Arrays.stream(edge).anyMatch(v -> v < 0 || v >= size)) {
        throw new InputException(
            "the edge %s must join two different vertices in 0 to %d",
            Arrays.toString(edge), size - 1);
      }
      ends.addElements(ends.size(), edge);
    }
    double occupied = 0;
    for (double fugacity : fugacities) {
      Checks.rate("a fugacity", fugacity);
      occupied += Math.min(fugacity, 1);
    }
    Checks.size(size, Checks.MAX_VARIABLES);
    this.fugacities = fugacities.clone();
    logFugacities = Arrays.stream(fugacities).map(Math::log).toArray();
    byVertex = Groups.of(size, ends);
    neighbours = Arrays.stream(byVertex.items()).map(end -> ends.getInt(end ^ 1)).toArray();
    typicalCount = occupied / size;
  }

  @Override
  public int dimension() {
    return fugacities.length;
  }

  @Override
  public boolean isBinary() {
    return true;
  }

  @Override
  public double typicalCount() {
    return typicalCount;
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  /** As for a network with a link for each edge and vertex. Saved runs' rounds depend on it. */
  @Override
  public double visitCost() {
    return 30
        + 20 * typicalCount
        + (double) (neighbours.length + dimension()) / (1 + neighbours.length / 2 + dimension());
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new IndependentSet(counts).ready();
  }

  private final class IndependentSet extends State {
    /** For each vertex, how many of its neighbours are occupied. */
    private final int[] blockers = new int[fugacities.length];

    private final int[] flipped = new int[fugacities.length];
    private int flippedCount;

    IndependentSet(int[] counts) {
      super(counts);
    }

    @Override
    public boolean isBlocked(int vertex) {
      return blockers[vertex] + counts[vertex] > 0;
    }

    @Override
    public double logRatio(int vertex, int count) {
      return blockers[vertex] + count == 0 ? logFugacities[vertex] : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double ratio(int vertex, int count) {
      return blockers[vertex] + count == 0 ? fugacities[vertex] : 0;
    }

    @Override
    public int room(int vertex) {
      return blockers[vertex] == 0 ? 1 : 0;
    }

    @Override
    protected void changed(int vertex, int delta) {
      int end = byVertex.end(vertex);
      int flipsAt = delta > 0 ? 1 : 0;
      int found = 0;
      for (int k = byVertex.start(vertex); k < end; k++) {
        int other = neighbours[k];
        blockers[other] += delta;
        if (blockers[other] == flipsAt) {
          flipped[found++] = other;
        }
      }
      flippedCount = found;
    }

    @Override
    public int touched(int vertex, int[] list) {
      System.arraycopy(flipped, 0, list, 0, flippedCount);
      list[flippedCount] = vertex;
      return flippedCount + 1;
    }

    @Override
    public void refresh() {
      Arrays.fill(blockers, 0);
      energy = 0;
      for (int vertex = 0; vertex < counts.length; vertex++) {
        if (counts[vertex] > 0) {
          changed(vertex, 1);
          energy -= logFugacities[vertex];
        }
      }
    }
  }
}
