package org.sojourn.density.counts;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.density.Checks;
import org.sojourn.density.Density;
import org.sojourn.density.Groups;
import org.sojourn.density.State;
import org.sojourn.kernel.Kernel;

/** f = ∏ loadᵢ^yᵢ wherever the counts fit on the links: a loss network. */
public final class CapacityDensity implements Density {
  private final double[] loads;
  private final double[] logLoads;
  private final int[] capacities;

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

  public CapacityDensity(double[] loads, List<int[]> routes, int[] capacities) {
    Checks.size(loads.length, Checks.MAX_VARIABLES);
    this.loads = loads;
    this.capacities = capacities;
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
  }

  @Override
  public int dimension() {
    return loads.length;
  }

  @Override
  public boolean isBinary() {
    return false;
  }

  @Override
  public boolean reportsBlocking() {
    return true;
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
