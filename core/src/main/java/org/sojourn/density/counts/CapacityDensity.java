package org.sojourn.density.counts;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Groups;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/** f = ∏ loadᵢ^yᵢ wherever the counts fit on the links: loss networks and hard-core models. */
public final class CapacityDensity implements Density {
  private final double[] loads;
  private final double[] logLoads;
  private final int[] capacities;
  private final boolean isNetwork;

  // A use is one route's claim on one link.
  private final IntArrayList useRoute = new IntArrayList();
  private final IntArrayList useLink = new IntArrayList();
  private final IntArrayList useCircuits = new IntArrayList();
  private final Groups byRoute;
  private final Groups byLink;
  private final double meanCalls;

  public CapacityDensity(double[] loads, List<int[]> routes, int[] capacities, boolean isNetwork) {
    Checks.size(loads.length, Checks.MAX_VARIABLES);
    this.loads = loads;
    this.capacities = capacities;
    this.isNetwork = isNetwork;
    logLoads = Arrays.stream(loads).map(Math::log).toArray();
    double calls = 0;
    for (int route = 0; route < loads.length; route++) {
      int[] links = routes.get(route);
      Arrays.sort(links);
      for (int k = 0; k < links.length; k++) {
        if (k > 0 && links[k] == links[k - 1]) {
          useCircuits.add(useCircuits.popInt() + 1);
        } else {
          useRoute.add(route);
          useLink.add(links[k]);
          useCircuits.add(1);
        }
      }
      calls +=
          Arrays.stream(links)
              .mapToDouble(link -> capacities[link])
              .reduce(loads[route], Math::min);
    }
    meanCalls = calls / loads.length;
    byRoute = Groups.of(loads.length, useRoute);
    byLink = Groups.of(capacities.length, useLink);
  }

  /** Every edge, and every vertex, is a link with one circuit. */
  public static CapacityDensity hardCore(double[] fugacities, int[][] edges) {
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
    Groups byVertex = Groups.of(size, ends);
    List<int[]> routes = new ArrayList<>();
    for (int v = 0; v < size; v++) {
      Checks.rate("a fugacity", fugacities[v]);
      IntStream incident =
          IntStream.range(byVertex.start(v), byVertex.end(v)).map(k -> byVertex.item(k) / 2);
      routes.add(IntStream.concat(incident, IntStream.of(edges.length + v)).toArray());
    }
    int[] capacities = new int[edges.length + size];
    Arrays.fill(capacities, 1);
    return new CapacityDensity(fugacities.clone(), routes, capacities, false);
  }

  @Override
  public int dimension() {
    return loads.length;
  }

  @Override
  public boolean isBinary() {
    return !isNetwork;
  }

  @Override
  public boolean reportsBlocking() {
    return isNetwork;
  }

  @Override
  public double visitCost() {
    return 30 + 20 * meanCalls + (double) useLink.size() / (1 + capacities.length);
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return new LinkState(counts).ready();
  }

  private final class LinkState extends State {
    private final int[] spare = new int[capacities.length];

    /** For each route, how many of its links lack room for one more call. */
    private final int[] fullLinks = new int[loads.length];

    private final int[] flipped = new int[loads.length];
    private int flippedCount;

    LinkState(int[] counts) {
      super(counts);
    }

    @Override
    public boolean isBlocked(int route) {
      return fullLinks[route] > 0;
    }

    private boolean hasRoom(int route, int count) {
      long more = count - counts[route] + 1L;
      if (more <= 1) {
        return more < 1 || fullLinks[route] == 0;
      }
      for (int use = byRoute.start(route); use < byRoute.end(route); use++) {
        if (spare[useLink.getInt(use)] < more * useCircuits.getInt(use)) {
          return false;
        }
      }
      return true;
    }

    @Override
    public double logRatio(int route, int count) {
      return hasRoom(route, count) ? logLoads[route] : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double ratio(int route, int count) {
      return hasRoom(route, count) ? loads[route] : 0;
    }

    @Override
    protected void changed(int route, int delta) {
      flippedCount = 0;
      for (int use = byRoute.start(route); use < byRoute.end(route); use++) {
        int link = useLink.getInt(use);
        int before = spare[link];
        spare[link] -= delta * useCircuits.getInt(use);
        for (int k = byLink.start(link); k < byLink.end(link); k++) {
          int needs = useCircuits.getInt(byLink.item(k));
          if ((before < needs) != (spare[link] < needs)) {
            int other = useRoute.getInt(byLink.item(k));
            fullLinks[other] += Integer.signum(delta);
            if (other != route && fullLinks[other] == (delta > 0 ? 1 : 0)) {
              flipped[flippedCount++] = other;
            }
          }
        }
      }
    }

    @Override
    public int touched(int route, int[] list) {
      System.arraycopy(flipped, 0, list, 0, flippedCount);
      list[flippedCount] = route;
      return flippedCount + 1;
    }

    @Override
    public void refresh() {
      System.arraycopy(capacities, 0, spare, 0, spare.length);
      Arrays.fill(fullLinks, 0);
      for (int use = 0; use < useLink.size(); use++) {
        spare[useLink.getInt(use)] -= counts[useRoute.getInt(use)] * useCircuits.getInt(use);
      }
      for (int use = 0; use < useLink.size(); use++) {
        fullLinks[useRoute.getInt(use)] +=
            spare[useLink.getInt(use)] < useCircuits.getInt(use) ? 1 : 0;
      }
      energy = 0;
      for (int route = 0; route < counts.length; route++) {
        energy -= counts[route] == 0 ? 0 : counts[route] * logLoads[route];
      }
    }
  }
}
