package org.sojourn.bench.command;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.bench.measure.Commits;
import org.sojourn.bench.measure.NotMeasured;
import org.sojourn.bench.measure.Progress;
import org.sojourn.bench.report.Origin;
import org.sojourn.bench.versus.JagsContest;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands behind {@code ./bench} and {@code mvn -pl jmh verify -Dbench=...}. */
@Command(
    name = "./bench",
    sortOptions = false,
    customSynopsis = "./bench [COMMAND] [WORDS] [--against REF] [--precision PERCENT]",
    description = {
      "",
      "gate       compare the samplers, and then judge every case (the default)",
      "versus     compare the point sampler with the Markov chain samplers",
      "           (or on a regression: versus TABLE EXPECTED_SIZE)",
      "jags       compare a model of one's own with the same model in JAGS",
      "compare    say whether cases are faster or slower than at a commit",
      "profile    show where a case's time goes",
      "record     rewrite the stacks and limits in profiles/",
      "prove      inject faults, which the gate must catch",
      "calibrate  run the gate on the working tree against itself",
      "targets, auto, full  print the speed targets, or wider tables",
      "",
      "Words, such as \"point sk\", choose cases by name. docs/gate.md has more.",
      ""
    })
public final class Bench implements Callable<Integer> {
  static final int SLOWER = 1;
  static final int UNDECIDED = 3;

  private static final int BAD_INPUT = 2;

  /** This tells git bisect to skip a commit. */
  static final int UNTESTED = 125;

  @Parameters(hidden = true)
  private List<String> arguments = new ArrayList<>();

  @Option(
      names = "--against",
      paramLabel = "REF",
      description = "The commit to compare with: HEAD for compare, and the pinned one for gate.")
  private String against = System.getProperty("baseline", "");

  @Option(
      names = "--precision",
      paramLabel = "PERCENT",
      description = "For compare: go on until the interval is this narrow on each side.")
  private String precision = "";

  @SuppressWarnings("unused")
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Bench()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    List<String> words =
        arguments.stream()
            .flatMap(
                argument ->
                    new File(argument).isFile()
                        ? Stream.of(argument)
                        : Stream.of(argument.split("\\s+", -1)))
            .filter(word -> !word.isEmpty())
            .toList();
    try {
      return words.isEmpty()
          ? run("gate", words)
          : run(words.get(0), words.subList(1, words.size()));
    } catch (InputException e) {
      System.err.println("bench: " + e.getMessage());
      return BAD_INPUT;
    } catch (Commits.BuildFailure | NotMeasured e) {
      System.err.println("bench: " + e.getMessage());
      return UNTESTED;
    }
  }

  private int run(String command, List<String> words) throws IOException {
    boolean compares = command.equals("compare");
    if (!precision.isEmpty() && !compares) {
      throw new InputException("only compare takes --precision");
    }
    if (!against.isEmpty() && !compares && !command.equals("gate")) {
      throw new InputException("only compare and gate take a commit to compare with");
    }
    Origin origin = Origin.now();
    Progress.say("%s", origin.sentence());
    Progress.keepTalking();
    GateCommands gate = new GateCommands(origin);
    return switch (command) {
      case "gate" -> gate.gate(words, against);
      case "versus" -> gate.versus(words);
      case "jags" -> JagsContest.print(words);
      case "calibrate" -> gate.calibrate(words);
      case "record" -> gate.record(words);
      case "prove" -> gate.prove(words.isEmpty() ? 20 : percent(String.join(" ", words)));
      case "compare" ->
          Compare.run(
              Matrix.named(words),
              against.isEmpty() ? "HEAD" : against,
              precision.isEmpty() ? null : percent(precision) / 100);
      case "profile" -> Profiling.run(words);
      case "targets" -> Tables.targets(Matrix.having(Matrix.targets(), words));
      case "full" -> Tables.print(Matrix.having(Matrix.full(), words));
      case "auto" -> Tables.print(Matrix.having(Matrix.auto(), words));
      default -> throw new InputException("there is no command '%s'; see ./bench --help", command);
    };
  }

  /** As in "1%" or "0.5". */
  static double percent(String text) {
    String number = text.replaceFirst("%$", "");
    if (!number.matches("\\d*\\.?\\d+") || Double.parseDouble(number) == 0) {
      throw new InputException("'%s' is not a percentage above zero, such as 1%%", text);
    }
    return Double.parseDouble(number);
  }

  /** The commit's full name. */
  static String commit(String reference) {
    String commit = Commits.resolve(reference);
    if (commit == null) {
      throw new InputException("git knows no commit %s here; fetch it first", reference);
    }
    return commit;
  }
}
