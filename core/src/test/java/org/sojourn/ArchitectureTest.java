package org.sojourn;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sojourn.run.Options;
import org.sojourn.sampler.BaseIntensity;

class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.sojourn");

  @Test
  void eachPackageImportsOnlyThoseBeforeIt() {
    String[] order =
        Stream.of(
                "archive",
                "kernel.arrays",
                "kernel.points",
                "kernel.select",
                "kernel.random",
                "kernel.slots",
                "kernel",
                "kernel.bits",
                "kernel.lanes",
                "density",
                "density.*",
                "exact",
                "target",
                "sampler",
                "sampler.intensity",
                "sampler.jump",
                "sampler.sweep",
                "sampler.walkers",
                "sampler.lanes",
                "sampler.packed",
                "sampler.cluster",
                "sampler.catalogue",
                "ladder",
                "stats..",
                "plan",
                "engine",
                "engine.kinds",
                "verdict",
                "choice",
                "run..",
                "anneal",
                "minimize",
                "learn..")
            .map(name -> "org.sojourn." + name)
            .toArray(String[]::new);
    for (int k = 0; k < order.length - 1; k++) {
      ArchRuleDefinition.noClasses()
          .that()
          .resideInAPackage(order[k])
          // Its factories name the built-in intensities, which implement it.
          .and()
          .doNotBelongToAnyOf(BaseIntensity.class)
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(order, k + 1, order.length))
          .allowEmptyShould(true)
          .check(CORE);
    }
    ArchRuleDefinition.classes()
        .that()
        .resideOutsideOfPackage("org.sojourn")
        .should()
        .resideInAnyPackage(order)
        .check(CORE);
  }

  @Test
  void theRoundLoopAndTheVerdictNeverAskWhichEngineTheyHave() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage("org.sojourn.verdict", "org.sojourn.engine")
        .or()
        .haveNameMatching(".*[.](Rounds|Results)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.sojourn.engine.kinds", "org.sojourn.sampler.lanes")
        .check(CORE);
  }

  @Test
  void onlyTheResolverReadsTheOptions() {
    assertThat(CORE.get(Options.class).getFieldAccessesToSelf())
        .extracting(access -> access.getOriginOwner().getSimpleName())
        .containsOnly("Options", "Resolver");
  }

  @Test
  void noKindOfDensityKnowsAnother() {
    com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices()
        .matching("org.sojourn.density.(*)")
        .should()
        .notDependOnEachOther()
        .check(CORE);
  }

  @Test
  void onlyTheVectorKernelKnowsOfVectorsAndNothingOfFilesOrTheConsole() {
    ArchRuleDefinition.noClasses()
        .that()
        .haveNameNotMatching(".*[.]Vector(Kernel|Shape|Slots|Streams|Lanes|Rules|Dense|Words.*)")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(CORE);
    ArchRuleDefinition.noClasses()
        .that()
        .haveNameNotMatching(".*[.]Vector(Kernel|Shape|Slots|Streams|Lanes|Rules|Dense|Words.*)")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*[.]Vector(Slots|Streams|Rules|Dense)")
        .check(CORE);
    ArchRuleDefinition.noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.nio\\.file\\..*|java\\.io\\.(File.*|PrintStream)")
        .check(CORE);
  }

  @Test
  void thePublicApiIsWhatTheManualLists() {
    assertThat(
            CORE.stream()
                .filter(
                    type ->
                        type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.isAnnotatedWith(Internal.class)
                            && !type.getPackage().isAnnotatedWith(Internal.class))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "Internal",
            "InputException",
            "Target",
            "LogRatio",
            "QuadraticModel",
            "FactorGraph",
            "LossNetwork",
            "SamplerKind",
            "BaseIntensity",
            "Bounded",
            "Invertible",
            "Window",
            "ServiceTime",
            "Estimate",
            "Sojourn",
            "Options",
            "Run",
            "Result",
            "DrawListener",
            "PointListener",
            "Learning",
            "Network",
            "Family",
            "FitOptions",
            "Fit",
            "Step",
            "Posterior",
            "Temper",
            "Rung",
            "BestState",
            "Polynomial",
            "Minimizer",
            "MinimizeOptions",
            "Minimum");
  }
}
