package org.sojourn.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.sojourn.InputException;
import org.sojourn.report.Text;
import org.sojourn.sampler.SamplerKind;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.TypeConversionException;

/** The command line. Exit status: 0 done, 2 bad usage or input, 1 anything else. */
@Command(
    name = "sojourn",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpAutoWidth = true,
    versionProvider = Main.Version.class,
    description =
        "Samples discrete distributions, finds their best states, and says when a run cannot be"
            + " trusted.",
    footer = "%nTry: sojourn sample sk --beta 0.5")
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    PrintWriter out =
        new PrintWriter(
            new java.io.FileOutputStream(java.io.FileDescriptor.out),
            false,
            StandardCharsets.UTF_8);
    System.exit(run(out, new PrintWriter(System.err, true, StandardCharsets.UTF_8), arguments));
  }

  /**
   * Reading a command's options takes much of a short run, so only the one that is named is added;
   * or all, if none is.
   */
  public static CommandLine withCommands(String named) {
    CommandLine line = new CommandLine(new Main());
    List<String> names = List.of("sample", "select", "minimize", "curve", "fit", "infer", "study");
    for (String name : names.contains(named) ? List.of(named) : names) {
      line.addSubcommand(
          switch (name) {
            case "sample" -> new SampleCommand();
            case "select" -> new SelectCommand();
            case "curve" -> new CurveCommand();
            case "minimize" -> new MinimizeCommand();
            case "fit" -> new FitCommand();
            case "infer" -> new InferCommand();
            default -> new StudyCommand();
          });
    }
    return line;
  }

  /** Runs one command, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return run(withCommands(arguments.length == 0 ? "" : arguments[0]), out, err, arguments);
  }

  /** The parser must be new, since its commands keep what they parse. */
  static int run(CommandLine parser, PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        parser
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(SamplerKind.class, Main::sampler)
            .setParameterExceptionHandler(
                (e, given) ->
                    e.getCause() instanceof InvalidPathException invalid
                        ? fail(err, 2, unencodable(invalid))
                        : fail(
                            err,
                            2,
                            e.getMessage()
                                + " (see "
                                + e.getCommandLine().getCommandSpec().qualifiedName()
                                + " --help)"))
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  if (e instanceof InvalidPathException invalid) {
                    return fail(err, 2, unencodable(invalid));
                  }
                  if (e instanceof InputException || e instanceof UncheckedIOException) {
                    return fail(
                        err, e instanceof InputException ? 2 : 1, String.valueOf(e.getMessage()));
                  }
                  throw e;
                });
    try {
      int status = line.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
      return out.checkError()
          ? fail(err, 1, "cannot write the results to standard output")
          : status;
    } catch (OutOfMemoryError e) {
      return fail(
          err,
          1,
          "out of memory; "
              + (arguments.length > 0 && Set.of("sample", "select", "curve").contains(arguments[0])
                  ? "use fewer chains, or "
                  : "")
              + "give Java more, as in SOJOURN_OPTS=-Xmx8g");
    }
  }

  private static String unencodable(InvalidPathException e) {
    return e.getInput()
        + ": this is no file name in the locale's encoding, "
        + System.getProperty("sun.jnu.encoding")
        + "; set LC_ALL=C.UTF-8, or rename the file";
  }

  private static SamplerKind sampler(String label) {
    try {
      return SamplerKind.named(label);
    } catch (InputException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  private static int fail(PrintWriter err, int status, String message) {
    err.println("sojourn: " + Text.printable(message));
    err.flush();
    return status;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "Sojourn "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
