package org.sojourn.density.counts;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
  private final int[] useRoute;
  private final int[] useLink;
  private final int[] useCircuits;

  // The same again in the order of byLink, for the loop over a link's users.
  private final int[] userRoute;
  private final int[] userCircuits;
  private final Groups byRoute;
  private final Groups byLink;
  private final double meanCalls;
  private final HardCoreState.@Nullable Graph graph;

  public CapacityDensity(double[] loads, List<int[]> routes, int[] capacities, boolean isNetwork) {
    Checks.size(loads.length, Checks.MAX_VARIABLES);
    this.loads = loads;
    this.capacities = capacities;
    this.isNetwork = isNetwork;
    logLoads = Arrays.stream(loads).map(Math::log).toArray();
    double calls = 0;
    IntArrayList routeOf = new IntArrayList();
    IntArrayList linkOf = new IntArrayList();
    IntArrayList circuits = new IntArrayList();
    for (int route = 0; route < loads.length; route++) {
      int[] links = routes.get(route);
      Arrays.sort(links);
      for (int k = 0; k < links.length; k++) {
        if (k > 0 && links[k] == links[k - 1]) {
          circuits.add(circuits.popInt() + 1);
        } else {
          routeOf.add(route);
          linkOf.add(links[k]);
          circuits.add(1);
        }
      }
      calls +=
          Arrays.stream(links)
              .mapToDouble(link -> capacities[link])
              .reduce(loads[route], Math::min);
    }
    meanCalls = calls / loads.length;
    byRoute = Groups.of(loads.length, routeOf);
    byLink = Groups.of(capacities.length, linkOf);
    useRoute = routeOf.toIntArray();
    useLink = linkOf.toIntArray();
    useCircuits = circuits.toIntArray();
    userRoute = Arrays.stream(byLink.items()).map(routeOf::getInt).toArray();
    userCircuits = Arrays.stream(byLink.items()).map(circuits::getInt).toArray();
    graph = isNetwork ? null : new HardCoreState.Graph(byRoute, otherUsers(), loads, logLoads);
  }

  /** For each use of a link with at most two users, the other one, or itself if there is none. */
  private int[] otherUsers() {
    return IntStream.range(0, useLink.length)
        .map(
            use -> {
              int first = userRoute[byLink.start(useLink[use])];
              return first == useRoute[use] ? userRoute[byLink.end(useLink[use]) - 1] : first;
            })
        .toArray();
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
  public double load(int route) {
    return loads[route];
  }

  @Override
  public boolean isAlone(int route) {
    return IntStream.range(byRoute.start(route), byRoute.end(route))
        .allMatch(use -> byLink.end(useLink[use]) - byLink.start(useLink[use]) == 1);
  }

  @Override
  public double typicalCount() {
    return meanCalls;
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public double visitCost() {
    return 30 + 20 * meanCalls + (double) useLink.length / (1 + capacities.length);
  }

  @Override
  public State newState(Kernel kernel, int[] counts) {
    return (graph == null ? new LinkState(counts) : new HardCoreState(graph, counts)).ready();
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
        if (spare[useLink[use]] < more * useCircuits[use]) {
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
    public int room(int route) {
      int more = Integer.MAX_VALUE - counts[route];
      for (int use = byRoute.start(route); use < byRoute.end(route); use++) {
        more =
            Math.min(
                more,
                useCircuits[use] == 1
                    ? spare[useLink[use]]
                    : spare[useLink[use]] / useCircuits[use]);
      }
      return counts[route] + more;
    }

    @Override
    protected void changed(int route, int delta) {
      flippedCount = 0;
      for (int use = byRoute.start(route); use < byRoute.end(route); use++) {
        int link = useLink[use];
        int before = spare[link];
        spare[link] -= delta * useCircuits[use];
        for (int k = byLink.start(link); k < byLink.end(link); k++) {
          int needs = userCircuits[k];
          if ((before < needs) != (spare[link] < needs)) {
            int other = userRoute[k];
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
      for (int use = 0; use < useLink.length; use++) {
        spare[useLink[use]] -= counts[useRoute[use]] * useCircuits[use];
      }
      for (int use = 0; use < useLink.length; use++) {
        fullLinks[useRoute[use]] += spare[useLink[use]] < useCircuits[use] ? 1 : 0;
      }
      energy = 0;
      for (int route = 0; route < counts.length; route++) {
        energy -= counts[route] == 0 ? 0 : counts[route] * logLoads[route];
      }
    }
  }
}
