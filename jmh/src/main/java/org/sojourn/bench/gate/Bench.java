package org.sojourn.bench.gate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.Injection;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.output.Output;
import org.sojourn.kernel.Kernel;
import org.sojourn.kernel.Kernels;
import org.sojourn.report.Text;

/** The commands behind {@code mvn -pl jmh verify -Dbench=...}. docs/gate.md describes them. */
public final class Bench {
  private static final double QUICK_ESS_WORK = 2e8;
  private static final double ESS_WORK = 1e9;
  private static final Build TREE = Build.workingTree();

  private Bench() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println(
        "Sojourn benchmarks on Java "
            + Runtime.version()
            + ", with "
            + Kernels.vectorBits()
            + "-bit vectors");
    List<String> rest = List.of(arguments).subList(1, arguments.length);
    try {
      boolean passed =
          switch (arguments[0]) {
            case "gate" -> gate(System.getProperty("baseline", ""), having(Matrix.gate(), rest));
            case "calibrate" ->
                compare(
                    TREE.with("baseline"),
                    "Compared with itself, which shows this machine's noise. No limit needs"
                        + " deriving.",
                    having(Matrix.gate(), rest));
            case "targets" -> targets(having(Matrix.targets(), rest));
            case "full" -> print(having(Matrix.full(), rest));
            case "auto" -> print(having(Matrix.auto(), rest));
            case "prove" -> prove(rest.isEmpty() ? 20 : Double.parseDouble(rest.get(0)));
            case "profile" -> profile(rest);
            default ->
                throw new InputException(
                    "-Dbench takes gate, targets, full, auto, calibrate, prove [PERCENT], or"
                        + " profile SAMPLER TARGET [SIZE [COUPLING]] [scalar] [est]");
          };
      System.exit(passed ? 0 : 1);
    } catch (InputException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  private static List<Case> having(List<Case> cases, List<String> words) {
    List<Case> chosen =
        cases.stream().filter(c -> List.of(c.name().split(" ", -1)).containsAll(words)).toList();
    if (chosen.isEmpty()) {
      throw new InputException("no benchmark's name holds all of %s", words);
    }
    return chosen;
  }

  private static boolean gate(String chosen, List<Case> cases) throws IOException {
    String reference = chosen.isEmpty() ? BaselineCommit.pinned() : chosen;
    Build baseline = BaselineCommit.build(reference);
    if (baseline == null && !chosen.isEmpty()) {
      throw new InputException("git knows no commit %s here; fetch it first", chosen);
    }
    return compare(
        baseline,
        baseline != null
            ? "Compared with " + reference + "."
            : "*** NOT CHECKED: times and hot methods' shares. The baseline "
                + reference
                + " is not here, as in a source archive or a shallow clone (git fetch --unshallow)."
                + " Checked: bytes, deoptimisations, the scalar share, and a loose ratio to a plain"
                + " loop. ***",
        cases);
  }

  private static Gate gateOf(Build tree, @Nullable Build baseline) throws IOException {
    return new Gate(
        Gate.readLimits(Path.of("profiles", "limits.txt")),
        c ->
            baseline == null || !baseline.offers(c)
                ? Pair.alone(Launch.alone(tree, c, 1))
                : Launch.inTurns(tree, c, baseline, c));
  }

  private static boolean compare(@Nullable Build baseline, String against, List<Case> cases)
      throws IOException {
    System.out.println(against);
    Gate gate = gateOf(TREE, baseline);
    List<Gate.Ruling> rulings = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (Case benchmark : cases) {
      // Enough to fail on; confirming every suspect of a broad regression would take too long.
      if (failures.size() == 3) {
        failures.add("the cases from " + benchmark.name() + " on were not run");
        break;
      }
      rulings.add(gate.judge(benchmark));
      failure(rulings.get(rulings.size() - 1)).ifPresent(failures::add);
    }
    List<Figures> figures =
        rulings.stream()
            .map(ruling -> ruling.comparison().tree())
            .filter(forks -> !forks.isEmpty())
            .map(forks -> Figures.of(Fork.fastest(forks), QUICK_ESS_WORK))
            .toList();
    failures.addAll(againstPlainLoop(gate.limits(), figures));
    GateReport.write(against, baseline != null, rulings, figures, failures);
    System.out.println(
        "\n"
            + Text.table(Figures.table(figures))
            + "\n"
            + Text.table(GateReport.comparison(rulings, baseline != null))
            + "\n"
            + against);
    failures.forEach(failure -> System.out.println("FAILED " + failure));
    System.out.println(
        GateReport.headline(rulings, failures)
            + " See "
            + GateReport.PAGE
            + " and "
            + Build.RECORDINGS
            + ".");
    return failures.isEmpty();
  }

  private static Optional<String> failure(Gate.Ruling ruling) {
    return ruling.faults().isEmpty()
        ? Optional.empty()
        : Optional.of(
            ruling.comparison().benchmark().name()
                + ": "
                + String.join("; ", ruling.faults())
                + ". "
                + ruling.comparison().grown()
                + ".");
  }

  /** The limits that stop a slow creep from one baseline to the next, and need none. */
  private static List<String> againstPlainLoop(Map<String, Double> limits, List<Figures> figures) {
    Fork plain = Launch.alone(TREE, Matrix.PLAIN, 1);
    if (plain == null) {
      return List.of(Matrix.PLAIN.name() + ": the benchmark did not run");
    }
    return figures.stream()
        .map(Figures::best)
        .filter(
            fork ->
                fork.nanos() / plain.nanos()
                    > limits.getOrDefault(fork.benchmark().name(), Double.POSITIVE_INFINITY))
        .map(
            fork ->
                Text.format(
                    "%s: a step takes %.3g times a plain loop's jump, over its limit",
                    fork.benchmark().name(), fork.nanos() / plain.nanos()))
        .toList();
  }

  private static boolean print(List<Case> cases) {
    List<Figures> figures = new ArrayList<>();
    for (Case c : cases) {
      Fork fork = Launch.alone(TREE, c, 1);
      if (fork == null) {
        System.out.println(c.name() + " did not run; see " + TREE.file(c, ".log"));
      } else {
        figures.add(Figures.of(fork, ESS_WORK));
      }
    }
    System.out.println("\n" + Text.table(Figures.table(figures)));
    return figures.size() == cases.size();
  }

  private static boolean targets(List<Case> cases) {
    List<Targets.Measured> measured =
        Targets.ALL.stream()
            .filter(
                target ->
                    cases.contains(Case.parse(target.over()))
                        || cases.contains(Case.parse(target.under())))
            .map(target -> target.measure(TREE, ESS_WORK))
            .toList();
    System.out.println(
        "\n"
            + Text.table(
                Figures.table(
                    measured.stream().flatMap(one -> Stream.of(one.over(), one.under())).toList()))
            + "\n"
            + Text.table(Targets.table(measured)));
    return true;
  }

  /** Each fault, put into one copy of the working tree, must fail the gate for its own reason. */
  private static boolean prove(double percent) throws IOException {
    record Fault(Injection injection, String name, String reason) {}
    boolean caught = true;
    for (Fault fault :
        List.of(
            new Fault(Injection.SLOWDOWN, "point sk 100 1 est", "time over"),
            new Fault(Injection.SLOWDOWN, "scan sk 100 1 est", "time over"),
            new Fault(Injection.SLOWDOWN, "walkers-scan glass 10000 0.5 est", "time over"),
            new Fault(Injection.ALLOCATION, "point sk 100 1 est", "bytes per jump"),
            new Fault(Injection.SCALAR, "point sk 100 1 est", "scalar share"))) {
      Build faulty =
          TREE.with(
              "faulty",
              "-D" + Injection.PROPERTY + "=" + fault.injection,
              "-D" + Injection.SLOWDOWN_PROPERTY + "=" + percent / 100);
      Gate.Ruling ruling =
          gateOf(faulty, fault.injection == Injection.SLOWDOWN ? TREE : null)
              .judge(Case.parse(fault.name));
      boolean named = ruling.faults().toString().contains(fault.reason);
      System.out.println(
          fault.injection
              + (named ? " was caught. " : " WAS MISSED. ")
              + failure(ruling)
                  .orElse(
                      fault.name + ": the ratio is " + Text.figure(ruling.comparison().ratio())));
      caught &= named;
    }
    return caught;
  }

  private static boolean profile(List<String> words) throws IOException {
    if (words.size() < 2) {
      throw new InputException(
          "profile needs a sampler and a target: poisson, sk, neural, torus, glass or a model"
              + " file");
    }
    List<String> numbers =
        words.stream()
            .skip(2)
            .filter(word -> !word.equals("scalar") && !word.equals("est"))
            .toList();
    boolean isFile = Files.isRegularFile(Path.of(words.get(1)));
    int size =
        isFile
            ? ModelFile.read(Path.of(words.get(1))).at(1).size()
            : numbers.isEmpty() ? 100 : Integer.parseInt(numbers.get(0));
    double coupling =
        numbers.size() > (isFile ? 0 : 1) ? Double.parseDouble(numbers.get(numbers.size() - 1)) : 1;
    Case benchmark =
        new Case(
            words.get(0).toLowerCase(Locale.ROOT),
            isFile ? "file" : words.get(1),
            size,
            coupling,
            words.contains("scalar") ? "scalar" : "vector",
            words.contains("est"));
    // JFR charges most of a caller's time to vector code that was inlined into it. Keeping the
    // passes out of line costs about 5%.
    Build build =
        TREE.with(
            "profile",
            Stream.concat(
                    Stream.of(
                        "-D" + Case.FILE_PROPERTY + "=" + words.get(1), "-XX:CompileCommand=quiet"),
                    Arrays.stream(Kernel.class.getMethods())
                        .map(
                            pass ->
                                "-XX:CompileCommand=dontinline,*VectorKernel." + pass.getName()))
                .toArray(String[]::new));
    Fork fork = Launch.alone(build, benchmark, 10);
    if (fork == null) {
      throw new InputException(
          "%s did not run; see %s", benchmark.name(), build.file(benchmark, ".log"));
    }
    String table =
        fork.profile().hottest(20).stream()
            .map(method -> Text.format("%5.1f%%  %s%n", 100 * fork.profile().share(method), method))
            .collect(Collectors.joining());
    Output.text(build.file(benchmark, ".txt"), table);
    one.convert.JfrToFlame.convert(
        build.file(benchmark, ".jfr").toString(),
        build.file(benchmark, ".html").toString(),
        new one.convert.Arguments("--title", benchmark.name(), "--output", "html"));
    System.out.print(
        Text.format(
            "%s: %.1f ns per step%n%sWrote %s, .txt and .html%n",
            benchmark.name(), fork.nanos(), table, build.file(benchmark, ".jfr")));
    return true;
  }
}
