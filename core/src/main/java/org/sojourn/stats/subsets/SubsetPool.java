package org.sojourn.stats.subsets;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.density.Subsets;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.Pool;

/** What all the chains over subsets have shown together. */
public final class SubsetPool {
  /** Models that were seen fewer times than this were seen by luck, and seem too likely. */
  private static final double FEWEST_VISITS = 5;

  private static final double RARE = 0.01;

  /** A subset, by its variables in order, with its −log f. */
  public record Model(int[] members, double energy) {}

  private final Subsets subsets;
  private final List<SubsetEstimator> chains;
  private final Pool pool;
  private final Pool arrivals;

  public SubsetPool(Subsets subsets, List<SubsetEstimator> chains) {
    this.subsets = subsets;
    this.chains = chains;
    pool = new Pool(chains.stream().map(SubsetEstimator::blocks).toList());
    arrivals = new Pool(chains.stream().map(SubsetEstimator::arrivalBlocks).toList());
  }

  /**
   * A variable's probability of being in. One that is certain in every state has no error.
   *
   * <p>Each arrival stays for one window, so the mean rate of arrival is that probability too
   * (Little's law). It is the better estimate among twins, since it counts every race to replace a
   * strong predictor and not only who won. A rare variable always gets it, because a run may never
   * see it win.
   */
  public Estimate inclusion(int variable) {
    Estimate conditional = pool.estimate(variable);
    Estimate arriving = arrivals.estimate(variable);
    Double error = conditional.mcse();
    Double arrivingError = arriving.mcse();
    if (arrivingError != null
        && (Math.max(conditional.mean(), arriving.mean()) < RARE
            || (error != null && arrivingError < error && arriving.mean() < 1 - RARE))) {
      return arriving;
    }
    return conditional.variance() == 0 || conditional.mean() > 1 - 1e-12
        ? Estimate.exactly(Math.min(1, conditional.mean()))
        : conditional;
  }

  public Estimate coefficient(int variable) {
    return pool.estimate(subsets.variables() + variable).scaled(subsets.unit(variable), 0);
  }

  /** The probability of so many members. */
  public Estimate size(int members) {
    return pool.estimate(2 * subsets.variables() + members);
  }

  /** The likeliest that any chain held, in order. */
  public List<Model> likeliest(int most) {
    return chains.stream()
        .flatMap(chain -> chain.likeliest.entries())
        .collect(
            Collectors.toMap(
                entry -> entry.key, entry -> entry, (first, same) -> first, LinkedHashMap::new))
        .values()
        .stream()
        .sorted(Comparator.comparingDouble(entry -> entry.energy))
        .limit(Math.min(most, LikeliestModels.KEPT))
        .map(entry -> new Model(entry.members.intStream().sorted().toArray(), entry.energy))
        .toList();
  }

  /**
   * The log of the sum of f, from the share of the time that the likeliest models took and their
   * own known f. It is null if the chains met them too seldom.
   */
  public @Nullable Double logZ() {
    double lowest = likeliest(1).stream().mapToDouble(Model::energy).findFirst().orElse(0);
    double time = 0;
    double expected = 0;
    double visits = 0;
    for (SubsetEstimator chain : chains) {
      for (LikeliestModels.Entry entry : chain.likeliest.entries().toList()) {
        double weight = Math.exp(lowest - entry.energy) * chain.likeliest.clock();
        time += entry.time;
        expected += weight;
        visits += weight * entry.visits;
      }
    }
    return visits > FEWEST_VISITS * expected ? Math.log(expected / time) - lowest : null;
  }

  /** The models that the chains held at even intervals. */
  public ModelSample draws() {
    BitSet[] holding =
        Stream.generate(BitSet::new).limit(subsets.variables()).toArray(BitSet[]::new);
    double[] weights = new double[chains.stream().mapToInt(chain -> chain.draws.count()).sum()];
    int first = 0;
    for (SubsetEstimator chain : chains) {
      chain.draws.mark(holding, first);
      Arrays.fill(weights, first, first + chain.draws.count(), chain.draws.spacing());
      first += chain.draws.count();
    }
    return new ModelSample(weights, holding);
  }
}
