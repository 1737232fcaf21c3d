package org.sojourn.bench.versus;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.bench.Posteriors;
import org.sojourn.bench.measure.NotMeasured;
import org.sojourn.stats.Estimate;
import org.sojourn.stats.Pool;
import org.sojourn.stats.StepSeries;

/** Runs one chain of a model in JAGS, which must be on the path. */
record Jags(Posteriors model, Path folder) {
  private static final int BURN_IN = 50;

  /**
   * Lines that JAGS prints for a file that does not exist mark the two ends of the timed sweeps.
   */
  private static final String MARK = "no-such-file";

  /** The seconds that the sweeps took, and each variable's estimate from them. */
  record Chain(double seconds, List<Estimate> estimates) {}

  Chain run(int sweeps, long seed) throws IOException {
    Files.writeString(folder.resolve("model.bug"), "model {\n" + model.bugs() + "}\n");
    Files.writeString(
        folder.resolve("data.R"),
        model.data().entrySet().stream()
            .map(entry -> entry.getKey() + " <- " + inR(entry.getValue()) + "\n")
            .collect(Collectors.joining()));
    Files.writeString(
        folder.resolve("seed.R"),
        "`.RNG.name` <- \"base::Mersenne-Twister\"\n`.RNG.seed` <- " + seed + "\n");
    Files.writeString(
        folder.resolve("script"),
        """
        model in model.bug
        data in data.R
        compile, nchains(1)
        parameters in seed.R
        initialize
        update %d, by(0)
        monitor y
        cd %s
        update %d, by(0)
        cd %s
        coda y
        exit
        """
            .formatted(BURN_IN, MARK, sweeps, MARK));
    return new Chain(timeMarks(), read(sweeps));
  }

  private double timeMarks() throws IOException {
    Process process;
    try {
      process =
          new ProcessBuilder("jags", "script")
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
    } catch (IOException absent) {
      throw new NotMeasured(
          "JAGS is not on the path; Debian and conda-forge call its package jags");
    }
    LongArrayList times = new LongArrayList();
    List<String> said = new ArrayList<>();
    try (BufferedReader lines = process.inputReader()) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.contains("Cannot change working directory")) {
          times.add(System.nanoTime());
        }
        said.add(line);
      }
    }
    if (times.size() != 2) {
      throw new NotMeasured("JAGS said:\n" + String.join("\n", said));
    }
    return (times.getLong(1) - times.getLong(0)) * 1e-9;
  }

  /** The file lists all the draws of one variable, and then of the next. */
  private List<Estimate> read(int sweeps) throws IOException {
    double[] draws;
    try (Stream<String> lines = Files.lines(folder.resolve("CODAchain1.txt"))) {
      draws =
          lines
              .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
              .toArray();
    }
    StepSeries series = new StepSeries(model.target().size(), sweeps);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      for (int v = 0; v < series.values.length; v++) {
        series.values[v] = draws[v * sweeps + sweep];
      }
      series.add(1);
      series.endStep();
    }
    return IntStream.range(0, series.values.length)
        .mapToObj(new Pool(List.of(series.blocks()))::estimate)
        .toList();
  }

  /** R lists a matrix by columns. */
  private static String inR(Object value) {
    if (value instanceof Object[] rows) {
      int width = Array.getLength(rows[0]);
      return IntStream.range(0, width * rows.length)
          .mapToObj(k -> String.valueOf(Array.get(rows[k % rows.length], k / rows.length)))
          .collect(
              Collectors.joining(
                  ", ", "structure(c(", "), .Dim = c(" + rows.length + ", " + width + "))"));
    }
    return value instanceof int[] values
        ? "c(" + Arrays.toString(values).replaceAll("[\\[\\]]", "") + ")"
        : value.toString();
  }
}
