package org.sojourn.bench.command;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.versus.Contest;

/** Which cases each command runs. */
final class Matrix {

  private Matrix() {}

  private static List<Case> of(Stream<String> names) {
    return names.map(Case::parse).distinct().toList();
  }

  private static List<Case> matching(List<Case> cases, List<String> words) {
    return cases.stream().filter(c -> List.of(c.name().split(" ", -1)).containsAll(words)).toList();
  }

  /** The cases whose names hold all the words. */
  static List<Case> having(List<Case> cases, List<String> words) {
    if (matching(cases, words).isEmpty()) {
      throw new InputException(
          "no case's name holds '%s'. Some names are: %s",
          String.join(" ", words),
          String.join(", ", cases.stream().limit(40).map(Case::name).toList()));
    }
    return matching(cases, words);
  }

  /**
   * The gate's cases that hold the words. If there are none, the words spell out a case, whose size
   * is 100 and whose coupling is 1 unless they say otherwise.
   */
  static List<Case> named(List<String> given) {
    List<String> words = given.stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
    if (words.isEmpty()) {
      throw new InputException("name a case, such as \"point sk\"");
    }
    List<String> numbers =
        words.stream().skip(2).filter(word -> !word.matches("scalar|est")).toList();
    boolean spelt =
        words.size() >= 2 && String.join(" ", numbers).matches("([1-9]\\d{0,7}( \\d*\\.?\\d+)?)?");
    if (!spelt || (numbers.size() < 2 && !matching(gate(), words).isEmpty())) {
      return having(gate(), words);
    }
    return List.of(
        new Case(
            words.get(0),
            words.get(1),
            numbers.isEmpty() ? 100 : Integer.parseInt(numbers.get(0)),
            numbers.size() < 2 ? 1 : Double.parseDouble(numbers.get(1)),
            words.contains("scalar") ? "scalar" : "vector",
            words.contains("est")));
  }

  static List<Case> gate() {
    return of(
        Stream.concat(
            Contest.SAMPLERS.stream().map(sampler -> sampler + " sk 100 1 est"),
            Stream.of(
                "scan sk 100 1 est",
                "gibbs sk 100 1 est",
                "metropolis sk 100 1 est",
                "walkers-scan sk 100 1 est",
                "point neural 100 1 est",
                "scan neural 100 1 est",
                "gibbs neural 100 1 est",
                "walkers-scan neural 100 1 est",
                "walkers-scan glass 10000 0.5 est",
                "walkers-gibbs sk 300 1 est",
                "ladder sk 100 2",
                "packed glass 10000 0.5 est",
                "cluster torus 4096 0.44 est",
                "point torus 10000 0.3 est",
                "point genes 2048 5 est",
                "scan logistic 100 1 est",
                "scan traffic 200 1 est",
                "gibbs mixture 100 1 est",
                "block graph 400 1",
                "metropolis margins 400 1 est",
                // Long passes, and a JVM that ran other samplers, are compiled differently.
                "zanella-barker sk 1000 0.25",
                "mixed neural 100 1",
                "packed-mixed glass 1024 0.5",
                "minimize sk 100 1",
                "fit bits 14 0.5",
                "elimination graph 100 1",
                "sample-gibbs graph 900 1",
                "sample-point own 20 1",
                "read file 100000 1",
                "cold-start file 1 1")));
  }

  /** What the speed targets are ratios of, each beside the other. */
  static List<Case> targets() {
    return of(Targets.ALL.stream().flatMap(target -> Stream.of(target.over(), target.under())));
  }

  /** Every target, size and kernel, with the baselines and the parts. */
  static List<Case> full() {
    Set<Case> cases = new LinkedHashSet<>(targets());
    Stream.of("literal", "queue", "agrona-queue", "selector", "column", "exponential")
        .forEach(part -> cases.add(Case.parse(part + " sk 100 1")));
    Stream.of("heap", "fastutil-heap").forEach(part -> cases.add(Case.parse(part + " sk 50 1")));
    for (int size : new int[] {10, 100, 1000, 4000}) {
      for (String target : List.of("poisson", "sk", "neural")) {
        Stream.of("plain", "floor")
            .filter(any -> !target.equals("poisson"))
            .forEach(baseline -> cases.add(new Case(baseline, target, size, 1, "vector", false)));
        for (String kernel : List.of("vector", "scalar")) {
          Stream.of("scan", "gibbs", "metropolis")
              .flatMap(
                  sweep ->
                      target.equals("poisson") || size > 1000
                          ? Stream.of(sweep)
                          : Stream.of(sweep, "walkers-" + sweep))
              .forEach(sweep -> cases.add(new Case(sweep, target, size, 1, kernel, true)));
          Contest.SAMPLERS.forEach(
              sampler ->
                  DoubleStream.of(0.25, 1.5)
                      .forEach(
                          coupling ->
                              Stream.of(false, true)
                                  .forEach(
                                      estimators ->
                                          cases.add(
                                              new Case(
                                                  sampler,
                                                  target,
                                                  size,
                                                  coupling,
                                                  kernel,
                                                  estimators)))));
        }
      }
    }
    return List.copyOf(cases);
  }

  /** Every sampler across the paper's range, to check the rule behind auto. */
  static List<Case> auto() {
    return of(
        Stream.of("sk", "neural")
            .flatMap(
                target ->
                    DoubleStream.of(0, 0.25, 0.5, 1, 1.5, 2, 2.5)
                        .boxed()
                        .flatMap(
                            coupling ->
                                Stream.of(
                                        "walkers-scan",
                                        "scan",
                                        "gibbs",
                                        "metropolis",
                                        "point",
                                        "zanella-barker")
                                    .map(
                                        sampler ->
                                            sampler + " " + target + " 100 " + coupling
                                                + " est"))));
  }
}
