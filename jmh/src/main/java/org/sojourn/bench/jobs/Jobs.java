package org.sojourn.bench.jobs;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sojourn.formats.ModelFile;
import org.sojourn.learn.FitOptions;
import org.sojourn.learn.Learning;
import org.sojourn.minimize.MinimizeOptions;
import org.sojourn.minimize.Minimizer;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Target;

/**
 * Whole jobs, each seeded and on one thread. One call does the job from its input to its answer.
 */
public final class Jobs {
  /** A job of sampling has this subject, and then a sampler, as in "sample-gibbs". */
  public static final String SAMPLE = "sample-";

  private static final List<String> OTHERS =
      List.of("minimize", "fit", "elimination", "read", "cold-start");

  /** Enough that the checks at the end of a run take the small share that they take for users. */
  private static final int JUMPS = 300_000;

  private static final int VISITS = 3_000_000;
  private static final int ANNEALING_VISITS = 200_000;
  private static final int ROWS = 5000;

  private Jobs() {}

  public static boolean has(String subject) {
    return subject.startsWith(SAMPLE) || OTHERS.contains(subject);
  }

  /** The job, for the build whose checkout is {@code home}. */
  public static DoubleSupplier create(
      String subject, String model, int size, double coupling, Path home) {
    return switch (subject) {
      case "read" -> reading(size);
      case "cold-start" -> coldStart(home);
      case "fit" -> fitting(size, coupling);
      case "minimize" -> minimising(Problems.build(model, size, coupling));
      case "elimination" ->
          sampling(
              Problems.build(model, size, coupling),
              new Options().sampler(SamplerKind.ELIMINATION).chains(1).steps(100));
      default ->
          sampling(
              Problems.build(model, size, coupling),
              options(subject.substring(SAMPLE.length()), size));
    };
  }

  /** The sampler is "ladder", a sampler's name, or that name and its walkers, as in "scan-16". */
  private static Options options(String sampler, int size) {
    Options options = new Options().chains(1).burnIn(0);
    long sweeps = Math.max(100, VISITS / size);
    if (sampler.equals("ladder")) {
      return options.temper(Temper.ON).steps(sweeps);
    }
    String rule = sampler.replaceFirst("-\\d+$", "");
    SamplerKind kind = SamplerKind.named(rule);
    int walkers = rule.equals(sampler) ? 1 : Integer.parseInt(sampler.substring(rule.length() + 1));
    // Many walkers have more to sum up at the end.
    long longer = walkers > 1 ? 8 : 1;
    options.sampler(kind).steps(kind.sweeps() ? longer * sweeps : Math.max(JUMPS, 20L * size));
    try {
      options.walkers(walkers).temper(Temper.OFF);
    } catch (NoSuchMethodError firstRelease) {
      // That release always had one walker and no ladder.
      if (walkers > 1) {
        throw firstRelease;
      }
    }
    return options;
  }

  private static DoubleSupplier sampling(Target target, Options options) {
    options.threads(1);
    return () -> Sojourn.sample(target, options).energy().mean();
  }

  private static DoubleSupplier minimising(Target target) {
    MinimizeOptions options =
        new MinimizeOptions().steps(Math.max(100, ANNEALING_VISITS / target.size())).threads(1);
    return () -> Minimizer.minimize(target, options).states().get(0).energy();
  }

  /** Fits bits of which each copies the one before it, the more often the higher the coupling. */
  private static DoubleSupplier fitting(int units, double coupling) {
    UniformRandomProvider random = Problems.random();
    int[][] rows = new int[ROWS][units];
    for (int[] row : rows) {
      for (int unit = 0; unit < units; unit++) {
        boolean copies = unit > 0 && random.nextDouble() < Math.tanh(coupling);
        row[unit] = copies ? row[unit - 1] : random.nextDouble() < 0.3 ? 1 : 0;
      }
    }
    List<String> labels = IntStream.range(0, units).mapToObj(unit -> "u" + unit).toList();
    return () -> Learning.fit(labels, rows, new FitOptions().threads(1)).warnings().size();
  }

  /** Reads a file with two bonds for each of {@code size} spins. */
  private static DoubleSupplier reading(int size) {
    UniformRandomProvider random = Problems.random();
    try {
      Path file = Files.createTempFile("sojourn-bench", ".coo");
      file.toFile().deleteOnExit();
      try (BufferedWriter text = Files.newBufferedWriter(file)) {
        text.write("# vartype=SPIN\n");
        for (int spin = 0; spin < size; spin++) {
          for (int step : new int[] {1, 100}) {
            text.write(
                spin + " " + (spin + step) % size + " " + (random.nextFloat() - 0.5f) + "\n");
          }
        }
      }
      return () -> ModelFile.read(file).at(1).size();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs the distribution's launcher on a small file, as its first command would run. */
  private static DoubleSupplier coldStart(Path home) {
    Path launcher = home.resolve("cli/target/sojourn/sojourn/sojourn");
    if (!Files.isRegularFile(launcher)) {
      throw new UnsupportedOperationException("there is no launcher at " + launcher);
    }
    List<String> command =
        List.of("bash", launcher.toString(), "sample", "examples/ring.coo", "--json");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("SOJOURN_NO_ARCHIVE", "1");
    builder.environment().put("XDG_CACHE_HOME", launcher.resolveSibling("no-cache").toString());
    return () -> {
      try {
        int status = builder.start().waitFor();
        if (status != 0) {
          throw new IllegalStateException(String.join(" ", command) + " exited with " + status);
        }
        return status;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException(e);
      }
    };
  }
}
