package org.sojourn.crosscheck;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.sojourn.density.Density;
import org.sojourn.density.Subsets;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.run.Options;
import org.sojourn.sampler.SamplerKind;

/** Every kind of answer, against brute force. docs/library.md says how to run it for longer. */
class CrossCheckTest {
  private static final int KINDS = Kind.values().length;

  @Test
  void everyAnswerIsRightOrWarnsAndEverythingHasARow() {
    CrossCheck check = new CrossCheck(Way.ALL).run(LongStream.range(0, 3 * KINDS));
    assertThat(check.problems()).as(check.toString()).isEmpty();
    assertThat(check.covered())
        .containsAll(EnumSet.complementOf(EnumSet.of(SamplerKind.AUTO)))
        .containsAll(EnumSet.allOf(Engines.class))
        .containsAll(EnumSet.allOf(Kind.class))
        .containsAll(Arrays.stream(Way.walkerCounts()).boxed().toList())
        .containsAll(densities())
        .contains(
            "estimates",
            "marginals",
            "blocking",
            "averages",
            "energy",
            "covariance",
            "best",
            "logZ",
            "ladder",
            "unseenBound",
            "observables",
            "draws",
            "minimum");
  }

  private static List<Class<?>> densities() {
    return new ClassFileImporter()
        .importPackages("org.sojourn.density").stream()
            .filter(type -> !type.isInterface() && type.isAssignableTo(Density.class))
            // SelectionCrossCheckTest has its rows.
            .filter(type -> !type.isAssignableTo(Subsets.class))
            // So has OwnCrossCheckTest.
            .filter(type -> !type.getPackageName().endsWith(".own"))
            .<Class<?>>map(JavaClass::reflect)
            .toList();
  }

  @Tag("slow")
  @Test
  void soAreThoseToManyMoreModels() {
    CrossCheck check = new CrossCheck(Way.ALL).run(LongStream.range(3 * KINDS, 20 * KINDS));
    assertThat(check.problems()).as(check.toString()).isEmpty();
  }

  private static List<String> problemsOf(Way.Check wrong) {
    return new CrossCheck(List.of(new Way("a wrong way", false, wrong)))
        .run(LongStream.range(0, 90).map(round -> round * KINDS + Kind.ISING.ordinal()))
        .problems();
  }

  private static Options gibbs(long seed, int steps) {
    return new Options().sampler(SamplerKind.GIBBS).seed(seed).threads(1).steps(steps);
  }

  @Tag("slow")
  @Test
  void itCatchesATwoPercentErrorAndShrinksTheModel() {
    assertThat(
            problemsOf(
                (oracle, seed, outcome) ->
                    SampleCheck.run(
                        oracle,
                        oracle.model.at(1.02 * oracle.model.beta()).target(),
                        gibbs(seed, 50_000),
                        seed,
                        outcome)))
        .anyMatch(problem -> problem.startsWith("Case") && problem.lines().count() <= 4);
  }

  @Tag("slow")
  @Test
  void itCatchesInflatedErrorsAndConstantWarnings() {
    assertThat(
            problemsOf(
                (oracle, seed, outcome) -> {
                  SampleCheck.run(oracle, oracle.model.target(), gibbs(seed, 5000), seed, outcome);
                  outcome.scores.replaceAll((family, score) -> score / 2);
                }))
        .anyMatch(problem -> problem.contains("have a spread of 0."));
    assertThat(
            problemsOf(
                (oracle, seed, outcome) ->
                    SampleCheck.run(
                        oracle,
                        oracle.model.target(),
                        gibbs(seed, 5000).doubts(List.of("Beware.")),
                        seed,
                        outcome)))
        .anyMatch(problem -> problem.contains("mild models"));
  }

  /** tests/scripts/cross-check sets the properties. */
  @EnabledIfSystemProperty(named = "crosscheck.minutes", matches = ".+")
  @Test
  void forAsLongAsWasAsked() {
    long end =
        System.nanoTime()
            + (long) (6e10 * Double.parseDouble(System.getProperty("crosscheck.minutes")));
    CrossCheck check = new CrossCheck(Way.ALL);
    long next = Long.getLong("crosscheck.seed", 0);
    do {
      int shown = check.failures().size();
      check.run(LongStream.range(next, next + KINDS));
      next += KINDS;
      check.failures().stream().skip(shown).forEach(System.out::println);
      System.out.printf("Before case %d, %s.%n", next, check);
    } while (System.nanoTime() - end < 0);
    assertThat(check.problems()).as(check.toString()).isEmpty();
  }
}
