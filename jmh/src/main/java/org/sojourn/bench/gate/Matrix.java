package org.sojourn.bench.gate;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sojourn.bench.Case;

/** Which cases each command runs. */
final class Matrix {
  static final List<String> JUMP_SAMPLERS =
      List.of("point", "birth-death", "zanella-sqrt", "zanella-min", "zanella-barker");

  static final Case PLAIN = Case.parse("plain sk 100 1");

  private Matrix() {}

  private static List<Case> of(Stream<String> names) {
    return names.map(Case::parse).distinct().toList();
  }

  static List<Case> gate() {
    return of(
        Stream.concat(
            JUMP_SAMPLERS.stream().map(sampler -> sampler + " sk 100 1 est"),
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
                // Long passes, and a JVM that ran other samplers, are compiled differently.
                "zanella-barker sk 1000 0.25",
                "mixed neural 100 1")));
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
          JUMP_SAMPLERS.forEach(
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
