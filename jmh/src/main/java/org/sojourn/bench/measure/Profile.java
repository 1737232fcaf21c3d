package org.sojourn.bench.measure;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Where a side's time and memory went. Only Sojourn's methods appear, so the time of a call into
 * the JDK or a library is its caller's.
 *
 * @param stacks the samples of each stack, outermost first, with semicolons between its methods
 * @param allocations the bytes of each class at each line, as in "int[] in Selector.select, line
 *     44"
 * @param deoptimisations the most times that any one place was deoptimised
 */
public record Profile(
    Map<String, Integer> stacks, Map<String, Long> allocations, int deoptimisations)
    implements Serializable {
  public static final Profile EMPTY = new Profile(Map.of(), Map.of(), 0);

  /** The samples of several together. */
  public static Profile pooled(List<Timing> timings) {
    Map<String, Integer> stacks = new HashMap<>();
    Map<String, Long> allocations = new HashMap<>();
    for (Timing timing : timings) {
      timing.profile().stacks.forEach((stack, count) -> stacks.merge(stack, count, Integer::sum));
      timing.profile().allocations.forEach((at, bytes) -> allocations.merge(at, bytes, Long::sum));
    }
    return new Profile(stacks, allocations, 0);
  }

  /** Reads what {@link #folded} wrote. */
  public static Profile ofFolded(String text) {
    return new Profile(
        text.lines()
            .filter(line -> !line.isBlank())
            .collect(
                Collectors.toMap(
                    line -> line.substring(0, line.lastIndexOf(' ')),
                    line -> Integer.parseInt(line.substring(line.lastIndexOf(' ') + 1)))),
        Map.of(),
        0);
  }

  /** A line for each stack with at least this share, as flame-graph tools read them. */
  public String folded(double leastShare) {
    double least = leastShare * samples();
    return new TreeMap<>(stacks)
        .entrySet().stream()
            .filter(stack -> stack.getValue() >= least)
            .map(stack -> stack.getKey() + " " + stack.getValue() + "\n")
            .collect(Collectors.joining());
  }

  public static String innermost(String stack) {
    return stack.substring(stack.lastIndexOf(';') + 1);
  }

  public int samples() {
    return stacks.values().stream().mapToInt(count -> count).sum();
  }

  /** Of the samples, for each method in which they fell. */
  public Map<String, Double> shares() {
    double samples = samples();
    return stacks.entrySet().stream()
        .collect(
            Collectors.toMap(
                stack -> innermost(stack.getKey()),
                stack -> stack.getValue() / samples,
                Double::sum));
  }

  /** Each stack's share with that of its callees. A caller comes before its callees. */
  public Map<String, Double> inclusiveShares() {
    Map<String, Double> shares = new TreeMap<>();
    double samples = samples();
    stacks.forEach(
        (stack, count) -> {
          for (int end = stack.length(); end > 0; end = stack.lastIndexOf(';', end - 1)) {
            shares.merge(stack.substring(0, end), count / samples, Double::sum);
          }
        });
    return shares;
  }

  public double share(String method) {
    return shares().getOrDefault(method, 0.0);
  }

  /** The share of the scalar twins of passes that have vector code. */
  public double scalarShare() {
    return shares().entrySet().stream()
        .filter(method -> method.getKey().startsWith("Scalar"))
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }

  /** The methods with the most samples, hottest first. */
  public List<String> hottest(int count) {
    return largest(shares(), count);
  }

  /** The places that allocate most, largest first. */
  public List<String> allocators(int count) {
    return largest(allocations, count);
  }

  private static <T extends Comparable<T>> List<String> largest(Map<String, T> sizes, int count) {
    return sizes.entrySet().stream()
        .sorted(Map.Entry.<String, T>comparingByValue().reversed())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }
}
