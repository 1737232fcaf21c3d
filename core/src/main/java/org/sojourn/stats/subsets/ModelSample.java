package org.sojourn.stats.subsets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.density.Subsets;

/**
 * Models with weights, which show which variables are in together.
 *
 * @param holding by variable, the models that hold it
 */
public record ModelSample(double[] weights, BitSet[] holding) {
  /** A group's members each have this probability, and this correlation with its likeliest. */
  private static final double LEAST_PROBABILITY = 0.002;

  private static final double LEAST_CORRELATION = 0.5;

  /** A stand-in is in with its group less than this share as often as chance would have it. */
  private static final double RARELY = 0.5;

  /** A group takes no more members once it has this probability. */
  private static final double COMPLETE = 0.99;

  private static final double LEAST_GROUP = 0.25;

  /** Variables that stand in for each other, and the probability that at least one is in. */
  public record Group(List<Integer> members, double probability) {}

  /** Each variable in turn, from the likeliest, gathers the stand-ins that no group has taken. */
  public List<Group> groups(Subsets subsets, double[] inclusion) {
    List<Integer> waiting =
        new ArrayList<>(
            IntStream.range(0, inclusion.length)
                .filter(j -> inclusion[j] >= LEAST_PROBABILITY && !holding[j].isEmpty())
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -inclusion[j]))
                .toList());
    double total = Arrays.stream(weights).sum();
    List<Group> groups = new ArrayList<>();
    while (!waiting.isEmpty() && inclusion[waiting.get(0)] > 2 * LEAST_PROBABILITY) {
      Group group = gather(waiting.remove(0), waiting, subsets, inclusion, total);
      if (group.members.size() > 1 && group.probability >= LEAST_GROUP) {
        groups.add(group);
        waiting.removeAll(group.members);
      }
    }
    groups.sort(Comparator.comparingDouble(group -> -group.probability));
    return groups;
  }

  /** The inclusions are far more accurate than the models, which give only the overlaps. */
  private Group gather(
      int leader, List<Integer> others, Subsets subsets, double[] inclusion, double total) {
    List<Integer> members = new ArrayList<>(List.of(leader));
    BitSet any = (BitSet) holding[leader].clone();
    double probability = inclusion[leader];
    for (int other : others) {
      if (probability < COMPLETE
          && Math.abs(subsets.correlation(leader, other)) >= LEAST_CORRELATION) {
        BitSet both = (BitSet) any.clone();
        both.and(holding[other]);
        double overlap = weightOf(both) / total;
        if (overlap < RARELY * probability * weightOf(holding[other]) / total) {
          members.add(other);
          any.or(holding[other]);
          probability = Math.min(1, probability + Math.max(0, inclusion[other] - overlap));
        }
      }
    }
    return new Group(members, probability);
  }

  private double weightOf(BitSet models) {
    return models.stream().mapToDouble(model -> weights[model]).sum();
  }
}
