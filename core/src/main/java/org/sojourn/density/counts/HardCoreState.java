package org.sojourn.density.counts;

import java.util.Arrays;
import org.sojourn.density.Groups;
import org.sojourn.density.State;

/** An independent set. It counts each vertex's occupied neighbours, and needs no links. */
final class HardCoreState extends State {
  /**
   * What all states of one model share.
   *
   * @param byVertex each vertex's places in {@code neighbours}, of which the last holds itself
   */
  record Graph(Groups byVertex, int[] neighbours, double[] fugacities, double[] logFugacities) {}

  private final Graph graph;
  private final int[] blockers;
  private final int[] flipped;
  private int flippedCount;

  HardCoreState(Graph graph, int[] counts) {
    super(counts);
    this.graph = graph;
    blockers = new int[counts.length];
    flipped = new int[counts.length];
  }

  @Override
  public boolean isBlocked(int vertex) {
    return blockers[vertex] + counts[vertex] > 0;
  }

  @Override
  public double logRatio(int vertex, int count) {
    return blockers[vertex] + count == 0 ? graph.logFugacities[vertex] : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double ratio(int vertex, int count) {
    return blockers[vertex] + count == 0 ? graph.fugacities[vertex] : 0;
  }

  @Override
  public int room(int vertex) {
    return blockers[vertex] == 0 ? 1 : 0;
  }

  @Override
  protected void changed(int vertex, int delta) {
    int[] neighbours = graph.neighbours;
    int end = graph.byVertex.end(vertex) - 1;
    int flipsAt = delta > 0 ? 1 : 0;
    int found = 0;
    for (int k = graph.byVertex.start(vertex); k < end; k++) {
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
        energy -= graph.logFugacities[vertex];
      }
    }
  }
}
