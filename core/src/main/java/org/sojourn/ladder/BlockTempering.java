package org.sojourn.ladder;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.Double2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.archive.Archive;
import org.sojourn.density.Density;
import org.sojourn.density.Factor;
import org.sojourn.density.Layout;
import org.sojourn.density.Reference;
import org.sojourn.exact.BlockMover;
import org.sojourn.exact.BlockPool;
import org.sojourn.exact.BlockTables;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.catalogue.Dynamics;

/** A factor graph's path, where each rung moves by blocks. */
class BlockTempering extends GraphPath {
  /** The states that any rung allows, which may be more than the target's. */
  private final Layout wide;

  private final BlockPool pool;

  /** For each component of the target, the wide one that stands for the same state. */
  private final int[] wideComponents;

  /** The tables before this one are the reference's, which no temperature changes. */
  private final int kept;

  static BlockTempering of(Density density, Dynamics dynamics) {
    Reference reference = density.reference();
    if (reference == null) {
      throw new InputException(
          "block needs a factor graph to move the ladder's rungs; for this model's ladder and log"
              + " Z, use auto");
    }
    Layout layout = requireNonNull(density.sites());
    BlockPool targets = dynamics.blocksOf(density);
    if (targets.hasTiedSets() && reference.rest().stream().anyMatch(Factor::hasZeros)) {
      return new AmongZeros(layout, reference, targets);
    }
    Layout wide = widened(layout, reference);
    BlockPool pool =
        BlockPool.of(
            wide, Stream.concat(reference.tables().stream(), reference.rest().stream()).toList());
    return new BlockTempering(layout, reference, wide, pool, reference.tables().size());
  }

  private BlockTempering(
      Layout layout, Reference reference, Layout wide, BlockPool pool, int kept) {
    super(layout, reference);
    this.wide = wide;
    this.pool = pool;
    this.kept = kept;
    wideComponents = new int[layout.step().length];
    for (int v = 0; v < layout.size(); v++) {
      for (int c = layout.starts()[v], same = wide.starts()[v];
          c < layout.starts()[v + 1];
          same++) {
        if (wide.step()[same] == layout.step()[c]) {
          wideComponents[c++] = same;
        }
      }
    }
  }

  private static Layout widened(Layout layout, Reference reference) {
    int[] starts = new int[layout.size() + 1];
    IntArrayList steps = new IntArrayList();
    for (int v = 0; v < layout.size(); v++) {
      for (int state = 0; state < layout.states()[v]; state++) {
        if (state != layout.base()[v] && reference.allows(v, state)) {
          steps.add(state - layout.base()[v]);
        }
      }
      starts[v + 1] = steps.size();
    }
    return new Layout(layout.labels(), starts, layout.base(), steps.toIntArray(), layout.states());
  }

  /** Whether the rung at this power takes its states from the reference, and not from blocks. */
  boolean drawsReference(double power) {
    return power == 0;
  }

  @Override
  public double sweepCost() {
    return pool.moveCost() + 10.0 * pool.tableCount();
  }

  @Override
  public Replicas start(int[][] snapshots, Randomness random) {
    return new OneByOne(snapshots, random);
  }

  /**
   * If blocks draw each tied set whole, the zeros need not be softened. The path then begins with
   * equal chances for all allowed states, which one move draws afresh.
   */
  private static final class AmongZeros extends BlockTempering {
    private final double logOfAllowedStates;

    AmongZeros(Layout layout, Reference reference, BlockPool targets) {
      super(layout, reference, layout, targets, 0);
      logOfAllowedStates = BlockMover.logOfAllowedStates(targets);
    }

    @Override
    public double logActivity(double b) {
      return Double.NEGATIVE_INFINITY;
    }

    @Override
    public double logZOfReference() {
      return logOfAllowedStates;
    }

    @Override
    boolean drawsReference(double power) {
      return false;
    }
  }

  private final class OneByOne implements Replicas {
    private final Randomness random;
    private final BlockMover mover;
    private final int[][] sites;
    private final double[] powers;
    private final BlockTables[] tables;

    /**
     * By replica: the sums of the reference's logs and of the others, and the zeros among those.
     */
    private final double[] keptSums;

    private final double[] temperedSums;
    private final int[] zeros;
    private final int[] wideCounts = new int[wide.step().length];
    private final int[] values = new int[layout.size()];
    private final double[] conditionals = new double[wideComponents.length];

    /** Each rung's tables, which pass from one replica to another at a swap. */
    private final Double2ObjectOpenHashMap<BlockTables> byPower = new Double2ObjectOpenHashMap<>();

    OneByOne(int[][] snapshots, Randomness random) {
      this.random = random;
      mover = BlockMover.forSampling(pool, random);
      sites = Arrays.stream(snapshots).map(int[]::clone).toArray(int[][]::new);
      powers = new double[sites.length];
      tables = Stream.generate(pool::plain).limit(sites.length).toArray(BlockTables[]::new);
      keptSums = new double[sites.length];
      temperedSums = new double[sites.length];
      zeros = new int[sites.length];
      refresh();
    }

    @Override
    public void place(int replica, double power, double logActivity) {
      powers[replica] = power;
      BlockTables known = byPower.get(power);
      if (known == null) {
        known =
            pool.tables(
                (table, log) ->
                    table < kept
                        ? log
                        : log == Double.NEGATIVE_INFINITY ? logActivity : power * log);
        if (byPower.size() > 2 * sites.length) {
          byPower.clear();
        }
        byPower.put(power, known);
      }
      tables[replica] = known;
    }

    @Override
    public void sweep() {
      for (int replica = 0; replica < sites.length; replica++) {
        if (drawsReference(powers[replica])) {
          reference.draw(random, sites[replica]);
        } else {
          load(replica);
          mover.draw(tables[replica], values);
          pool.write(values, wideCounts);
          wide.read(wideCounts, sites[replica]);
          for (int c = 0; powers[replica] == 1 && c < conditionals.length; c++) {
            conditionals[c] = mover.conditionals[wideComponents[c]];
          }
        }
        weigh(replica);
      }
    }

    @Override
    public double[] conditionals() {
      return conditionals;
    }

    private void load(int replica) {
      wide.write(sites[replica], wideCounts);
      pool.read(wideCounts, values);
    }

    private void weigh(int replica) {
      load(replica);
      keptSums[replica] = 0;
      temperedSums[replica] = 0;
      zeros[replica] = 0;
      for (int table = 0; table < pool.tableCount(); table++) {
        double log = pool.log(table, values);
        if (log == Double.NEGATIVE_INFINITY) {
          zeros[replica]++;
        } else {
          (table < kept ? keptSums : temperedSums)[replica] += log;
        }
      }
    }

    @Override
    public double tempered(int replica) {
      return temperedSums[replica];
    }

    @Override
    public long tally(int replica) {
      return zeros[replica];
    }

    @Override
    public double energy(int replica) {
      return -(keptSums[replica] + temperedSums[replica]);
    }

    @Override
    public boolean isFeasible(int replica) {
      return zeros[replica] == 0;
    }

    @Override
    public void read(int replica, int[] counts) {
      layout.write(sites[replica], counts);
    }

    @Override
    public int[] snapshot(int replica) {
      return sites[replica].clone();
    }

    @Override
    public void refresh() {
      for (int replica = 0; replica < sites.length; replica++) {
        weigh(replica);
      }
    }

    @Override
    public void transfer(Archive archive) {
      Arrays.stream(sites).forEach(archive::values);
      mover.transfer(archive);
    }
  }
}
