package org.sojourn.bench.measure;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * Gives each of JMH's iterations to the next side, on one thread. Other work on a machine can
 * change its speed twofold within a second, but hardly between two short turns.
 */
public final class Turns {
  /** The frames that tell a profile whose turn it was. The first side is ours. */
  static final List<String> MARKERS = List.of("ours", "theirs");

  private static final long SLICE_NANOS = 60_000_000;
  private static final long FEWEST_WARMING_NANOS = 500_000_000;
  private static final long IDLE_NANOS = 1_500_000_000;
  private static final long MOST_WARMING_NANOS = 10_000_000_000L;
  private static final long JOB_WARMING_NANOS = 1_500_000_000L;
  private static final int QUIET_SLICES = 3;

  private final List<Side> sides;
  private final List<Tally> tallies;
  private final Runnable whenWarm;
  private int turn = -1;
  private int side;
  private long began;
  private long calls;

  /** What one side's turns cost, and how many steps each took. */
  static final class Tally {
    final DoubleArrayList nanos = new DoubleArrayList();
    final DoubleArrayList steps = new DoubleArrayList();
    long bytes;
  }

  public Turns(List<Side> sides, Runnable whenWarm) {
    this.sides = sides;
    this.whenWarm = whenWarm;
    tallies = Stream.generate(Tally::new).limit(sides.size()).toList();
  }

  /** The order runs forwards and then backwards, so that a drift in speed favours no side. */
  static int sideOf(int turn, int sides) {
    return turn / sides % 2 == 0 ? turn % sides : sides - 1 - turn % sides;
  }

  /**
   * Runs the sides until the compiler has finished with them. Vector code allocates until it is
   * compiled, and on a busy machine no fixed warm-up is enough.
   */
  public void warm() {
    if (sides.stream().anyMatch(one -> one.benchmark().isJob())) {
      warmJobs();
    } else {
      warmLoops();
    }
    whenWarm.run();
  }

  private void warmLoops() {
    long start = System.nanoTime();
    long idle = 0;
    for (int quiet = 0; ; ) {
      long compiled = Jit.millis();
      long bytes = Clock.allocatedBytes();
      long slice = System.nanoTime();
      runAll();
      boolean allocates = Clock.allocatedBytes() - bytes > 1 << 16;
      boolean compiles = Jit.isBusy() || Jit.millis() - compiled > 5;
      quiet = compiles || allocates ? 0 : quiet + 1;
      // A loop that allocates while the compiler is idle will go on doing so.
      idle = compiles ? 0 : idle + System.nanoTime() - slice;
      long spent = System.nanoTime() - start;
      if (spent > MOST_WARMING_NANOS * sides.size()
          || idle > IDLE_NANOS
          || (quiet >= QUIET_SLICES && spent > FEWEST_WARMING_NANOS)) {
        return;
      }
    }
  }

  /** A job runs so much code that the compiler is never quite done. A process needs no warming. */
  private void warmJobs() {
    long start = System.nanoTime();
    for (boolean compiles = !sides.get(0).benchmark().isProcess(); compiles; ) {
      long compiled = Jit.millis();
      long slice = System.nanoTime();
      runAll();
      long now = System.nanoTime();
      compiles =
          now - start < JOB_WARMING_NANOS * sides.size()
              && (Jit.isBusy() || (Jit.millis() - compiled) * 10e6 > now - slice);
    }
  }

  private void runAll() {
    for (Side one : sides) {
      long until = System.nanoTime() + SLICE_NANOS / sides.size();
      do {
        theirs(one.work());
      } while (System.nanoTime() < until);
    }
  }

  /** Begins the next turn. */
  public void begin() {
    side = sideOf(++turn, sides.size());
    calls = 0;
    began = Clock.nanos();
  }

  /** Makes one call of the side whose turn it is. */
  public double call() {
    DoubleSupplier work = sides.get(side).work();
    long bytes = Clock.allocatedBytes();
    double result = side == 0 ? ours(work) : theirs(work);
    tallies.get(side).bytes += Clock.allocatedBytes() - bytes;
    calls++;
    return result;
  }

  public void end() {
    long nanos = Clock.nanos() - began;
    tallies.get(side).nanos.add((double) nanos);
    tallies.get(side).steps.add((double) (calls * sides.get(side).benchmark().stepsPerCall()));
  }

  Tally tally(int index) {
    return tallies.get(index);
  }

  // jmh/jvm.options keeps these two from being compiled, so neither side is inlined into JMH's
  // loop.
  private static double ours(DoubleSupplier work) {
    return work.getAsDouble();
  }

  private static double theirs(DoubleSupplier work) {
    return work.getAsDouble();
  }
}
