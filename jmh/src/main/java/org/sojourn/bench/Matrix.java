package org.sojourn.bench;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Which cases run, and what each is compared with. */
final class Matrix {
  static final List<String> JUMP_SAMPLERS =
      List.of("point", "birth-death", "zanella-sqrt", "zanella-min", "zanella-barker");

  private Matrix() {}

  static List<Case> gate() {
    List<String> names =
        new ArrayList<>(
            List.of(
                "literal sk 100 1",
                "plain sk 100 1",
                "plain neural 100 1",
                "floor sk 100 1",
                "floor sk 1000 1",
                "floor sk 4000 1"));
    for (String target : List.of(" sk 100 1", " neural 100 1")) {
      JUMP_SAMPLERS.forEach(sampler -> names.add(sampler + target));
      Stream.of("point", "scan", "gibbs").forEach(sampler -> names.add(sampler + target + " est"));
    }
    names.addAll(
        List.of(
            "scan sk 100 1",
            "metropolis sk 100 1 est",
            "point sk 100 1 scalar",
            "point sk 1000 1",
            // Long passes are compiled differently, and can allocate where short ones do not.
            "zanella-min sk 4000 0.25",
            "zanella-barker sk 4000 0.25",
            "point poisson 10 1",
            "mixed neural 100 1",
            "point torus 10000 0.3 est",
            "point torus 1000000 0.3 est",
            "scan torus 10000 0.3 est",
            "scan torus 1000000 0.3 est",
            "threads1 sk 100 1",
            "threads2 sk 100 1"));
    Stream.of("queue", "agrona-queue", "selector", "column", "exponential")
        .forEach(part -> names.add(part + " sk 100 1"));
    // A baseline that noise had slowed would hide a regression in every ratio to it.
    names.add(names.size() / 2, "plain sk 100 1");
    names.addAll(
        List.of("plain sk 100 1", "plain neural 100 1", "floor sk 1000 1", "floor sk 4000 1"));
    return names.stream().map(Case::parse).toList();
  }

  /**
   * Every target, size and kernel: each sweep, and each jump sampler at two couplings with and
   * without estimators.
   */
  static List<Case> full() {
    Set<Case> cases = new LinkedHashSet<>(gate());
    Stream.of("heap", "fastutil-heap").forEach(part -> cases.add(Case.parse(part + " sk 50 1")));
    for (int size : new int[] {10, 100, 1000, 4000}) {
      for (String target : List.of("poisson", "sk", "neural")) {
        if (!target.equals("poisson")) {
          Stream.of("plain", "floor")
              .forEach(baseline -> cases.add(new Case(baseline, target, size, 1, "vector", false)));
        }
        for (String sweep : List.of("scan", "gibbs", "metropolis")) {
          Stream.of("vector", "scalar")
              .forEach(kernel -> cases.add(new Case(sweep, target, size, 1, kernel, true)));
        }
        for (double coupling : new double[] {0.25, 1.5}) {
          for (String sampler : JUMP_SAMPLERS) {
            Stream.of("vector", "scalar")
                .forEach(
                    kernel ->
                        Stream.of(false, true)
                            .forEach(
                                estimators ->
                                    cases.add(
                                        new Case(
                                            sampler, target, size, coupling, kernel, estimators))));
          }
        }
      }
    }
    return List.copyOf(cases);
  }

  /** Every sampler across the paper's range, to check the rule behind auto. */
  static List<Case> auto() {
    return Stream.of("sk", "neural")
        .flatMap(
            target ->
                DoubleStream.of(0, 0.25, 0.5, 1, 1.5, 2, 2.5)
                    .boxed()
                    .flatMap(
                        coupling ->
                            Stream.of("scan", "gibbs", "metropolis", "point", "zanella-barker")
                                .map(
                                    sampler ->
                                        new Case(sampler, target, 100, coupling, "vector", true))))
        .toList();
  }

  /** The case that a sampler's time is divided by: one that the machine's noise moves alike. */
  static Case baselineOf(Case benchmark) {
    int size = benchmark.size();
    return Case.parse(size == 1000 || size == 4000 ? "floor sk " + size + " 1" : "plain sk 100 1");
  }
}
