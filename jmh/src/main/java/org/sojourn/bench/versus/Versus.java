package org.sojourn.bench.versus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.bench.Case;
import org.sojourn.bench.measure.Build;
import org.sojourn.bench.measure.Harness;
import org.sojourn.bench.measure.Progress;
import org.sojourn.bench.measure.Side;
import org.sojourn.bench.measure.Timing;

/** The paper's question: the point sampler against birth-death and the Zanella samplers. */
public final class Versus {
  private static final int SAMPLERS = Contest.SAMPLERS.size();
  private static final int TURNS = 8;
  private static final int FEWEST_ROUNDS = 4;

  /** Up to this many rounds are spent to reach the aim, and more only to reach the limit. */
  private static final int USUAL_ROUNDS = 6;

  private static final int MOST_ROUNDS = 30;
  private static final double AIM = 0.05;
  private static final double LIMIT = 0.095;

  private Versus() {}

  /** Each model at a weak and a strong coupling. */
  public static List<Contest> run() {
    List<Contest> all = new ArrayList<>();
    all.addAll(run(4, new Contest("sk", 100, 0.25), new Contest("sk", 100, 1)));
    all.addAll(run(4, new Contest("neural", 100, 0.25), new Contest("neural", 100, 1.5)));
    // The paper's Poisson target has one component, whose ESS is far noisier than a hundred's.
    all.addAll(run(12, new Contest("poisson", 1, 1), new Contest("poisson", 1, 10)));
    return all;
  }

  private static List<Contest> run(int seeds, Contest weak, Contest strong) {
    Progress.doing("comparing the samplers on " + weak.model());
    time(weak, strong);
    for (Contest contest : List.of(weak, strong)) {
      List<Seeded> runs =
          IntStream.range(0, seeds * SAMPLERS)
              .parallel()
              .mapToObj(run -> Seeded.of(contest.cases().get(run % SAMPLERS), run + 1L))
              .toList();
      for (int first = 0; first < runs.size(); first += SAMPLERS) {
        contest.seeds().add(runs.subList(first, first + SAMPLERS));
      }
      Progress.say(
          "%s: in 1,000 jumps point earns an ESS of %.1f, and birth-death %.1f",
          contest.title(),
          1e3 * contest.perJump(0, Seeded::ess).mean(),
          1e3 * contest.perJump(1, Seeded::ess).mean());
    }
    for (int rounds = 1; rounds < MOST_ROUNDS; rounds++) {
      double precision = Math.max(weak.precision(), strong.precision());
      if (rounds >= FEWEST_ROUNDS && precision <= (rounds < USUAL_ROUNDS ? AIM : LIMIT)) {
        break;
      }
      time(weak, strong);
    }
    return List.of(weak, strong);
  }

  /** One round of turns. Each sampler has its own copy of the classes, as in a user's run. */
  private static void time(Contest weak, Contest strong) {
    List<Case> cases = Stream.concat(weak.cases().stream(), strong.cases().stream()).toList();
    List<Build.Loaded> copies = Stream.generate(Build.workingTree()::load).limit(SAMPLERS).toList();
    try {
      List<Side> sides =
          IntStream.range(0, cases.size())
              .mapToObj(k -> Side.of(copies.get(k % SAMPLERS), cases.get(k)))
              .toList();
      double[] nanos = Harness.timed(sides, TURNS).stream().mapToDouble(Timing::nanos).toArray();
      weak.rounds().add(Arrays.copyOf(nanos, SAMPLERS));
      strong.rounds().add(Arrays.copyOfRange(nanos, SAMPLERS, nanos.length));
      Progress.say(
          "%s, round %d: a jump of point takes %.1f ns, and one of birth-death %.1f",
          weak.title(), weak.rounds().size(), nanos[0], nanos[1]);
    } finally {
      copies.forEach(Build.Loaded::close);
    }
  }
}
