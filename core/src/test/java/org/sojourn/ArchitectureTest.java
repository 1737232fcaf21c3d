package org.sojourn;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.sojourn.density.Categorical;
import org.sojourn.density.Density;
import org.sojourn.density.Pairwise;
import org.sojourn.density.State;
import org.sojourn.density.Subset;
import org.sojourn.density.Subsets;
import org.sojourn.density.Tabled;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Engine;
import org.sojourn.ladder.Ladder;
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
                "kernel.residuals",
                "kernel.functions",
                "density",
                "own",
                "own.formula",
                "own.terms",
                "own.moves",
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
                "fit",
                "fit.ascent",
                "fit.check",
                "learn")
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
  void nothingOutsideItsOwnPackagesAsksForTheClassOfADensityOrAnEngine() throws IOException {
    assertThat(
            classTests(
                "density",
                Density.class,
                State.class,
                Pairwise.class,
                Subsets.class,
                Subset.class,
                Tabled.class,
                Categorical.class))
        .isEmpty();
    assertThat(classTests("engine", Engine.class, Chain.class, Ladder.class)).isEmpty();
  }

  @Test
  void thatSearchSeesAnInstanceofACastAndAClassLiteral() throws IOException {
    assertThat(classTests("nowhere", BaseIntensity.class))
        .anyMatch(found -> found.contains("instanceof"));
    assertThat(
            classTestsIn(
                "class A { boolean b = a instanceof K k; K c = (K) a; Object d = K.class, e = (L)"
                    + " a; }",
                Set.of("K")))
        .hasSize(3);
  }

  /** Each test for one of these types, or a subtype, in the source outside a package. */
  private static List<String> classTests(String owner, Class<?>... roots) throws IOException {
    Set<String> names =
        CORE.stream()
            .filter(type -> Arrays.stream(roots).anyMatch(type::isAssignableTo))
            .map(JavaClass::getSimpleName)
            .collect(Collectors.toSet());
    Path source = Path.of("src/main/java/org/sojourn");
    List<String> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String code = Files.readString(file);
        if (!file.startsWith(source.resolve(owner)) && names.stream().anyMatch(code::contains)) {
          classTestsIn(code, names).forEach(test -> found.add(file + ": " + test));
        }
      }
    }
    return found;
  }

  /** Class files would also show the casts that the compiler adds for generics, so this parses. */
  private static List<String> classTestsIn(String code, Set<String> names) throws IOException {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///A.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean lenient) {
            return code;
          }
        };
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, null, null, null, List.of(file));
    List<String> found = new ArrayList<>();
    new TreeScanner<Void, Void>() {
      @Override
      public Void scan(Tree tree, Void unused) {
        Tree type =
            tree instanceof InstanceOfTree test
                ? test.getType()
                : tree instanceof TypeCastTree cast
                    ? cast.getType()
                    : tree instanceof MemberSelectTree member
                            && member.getIdentifier().contentEquals("class")
                        ? member.getExpression()
                        : null;
        if (type != null && names.contains(type.toString().replaceFirst(".*[.]", ""))) {
          found.add(tree.toString());
        }
        return super.scan(tree, unused);
      }
    }.scan(task.parse(), null);
    return found;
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
        .haveNameNotMatching(
            ".*[.]Vector(Kernel|Shape|Slots|Streams|Lanes|Rules|Dense|Residuals|Exponentials|Words.*)")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(CORE);
    ArchRuleDefinition.noClasses()
        .that()
        .haveNameNotMatching(
            ".*[.]Vector(Kernel|Shape|Slots|Streams|Lanes|Rules|Dense|Residuals|Exponentials|Words.*)")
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
            "Finding",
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
            "Minimum",
            "CustomModel",
            "Tracker",
            "Regression",
            "Prior",
            "Selection",
            "Model",
            "Group");
  }
}
