package org.sojourn.learn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Code;
import org.sojourn.Deadline;
import org.sojourn.Finding;
import org.sojourn.engine.Workers;
import org.sojourn.fit.FitSettings;
import org.sojourn.fit.Form;
import org.sojourn.fit.ascent.Ascent;
import org.sojourn.fit.ascent.Enumeration;
import org.sojourn.fit.ascent.Sampled;
import org.sojourn.fit.ascent.Source;
import org.sojourn.fit.check.Errors;
import org.sojourn.fit.check.Histograms;
import org.sojourn.fit.check.Information;
import org.sojourn.fit.check.JointTables;

/** One fit: its start, its climb, its errors and its checks. */
record Fitting(
    Columns columns, int[][] rows, FitOptions options, FitSettings settings, Workers workers) {
  private static final int CHECKED_DRAWS = 40_000;

  /** The errors of a fit that was cancelled get this long. */
  private static final double HURRIED_SECONDS = 0.8;

  /** A small network is summed over all its states, if that is allowed. */
  static Fit run(List<String> labels, int[][] rows, FitOptions options, boolean maySum) {
    FitSettings settings = options.settings();
    Columns columns = new Columns(labels, rows, options);
    try (Workers workers = new Workers(settings.threads())) {
      return new Fitting(columns, columns.varyingRows(), options, settings, workers).fit(maySum);
    }
  }

  private Fit fit(boolean maySum) {
    Network start = columns.start(settings.startStream());
    Form form = start.form();
    Enumeration all = maySum ? Enumeration.of(form, rows, settings.l2()) : null;
    Source source = all != null ? all : new Sampled(form, rows, settings, workers);
    Ascent.Climbed top =
        new Ascent(form, source, rows.length, settings, workers)
            .run(start.parameters(), step -> options.progress.accept(step(step)));
    List<Finding> misfits = new ArrayList<>();
    if (!form.isBinary() && top.ending() != Ascent.Ending.STOPPED) {
      // A binary network's moments settle its histograms and joint tables.
      int[][] draws = top.reading().draws().rows(CHECKED_DRAWS);
      misfits.addAll(Histograms.misfits(start.labels(), rows, draws));
      if (!misfits.isEmpty() && columns.takeRival()) {
        return fit(maySum);
      }
      misfits.addAll(JointTables.misfits(start.labels(), rows, draws));
    }
    Errors found = errors(form, all, top);
    Errors errors = found == null ? Errors.unknown(form) : found;
    return new Fit(
        columns.restoreConstants(start, top.parameters()),
        top.ending() == Ascent.Ending.CONVERGED,
        source.gait().tolerance(),
        top.steps().stream().map(Fitting::step).toList(),
        triangle(form, top.reading().clamped()),
        triangle(form, top.reading().free()),
        columns.restore(form.weights(errors.parameters()), Double.NaN),
        columns.restore(errors.parameters(), Double.NaN),
        Stream.of(
                columns.notes(),
                all == null
                    ? List.<Finding>of()
                    : List.of(
                        Code.EXACT.of(
                            "The fit summed over all the states, so it has no Monte Carlo error.")),
                ending(top),
                Code.DOUBTFUL_INPUT.ofEach(options.doubts),
                misfits,
                found == null
                    ? List.of(
                        Code.OUT_OF_TIME.of("There was no time left to find the standard errors."))
                    : errors.findings(form, start.labels()))
            .flatMap(List::stream)
            .toList(),
        columns.restore(
            form.isBinary() ? errors.spinFields() : Errors.unknown(form).spinFields(), Double.NaN),
        all == null ? top.distance() : Double.NaN);
  }

  /** Null if the time ran out. */
  private @Nullable Errors errors(Form form, @Nullable Enumeration all, Ascent.Climbed top) {
    if (all != null) {
      Enumeration.Evaluation exact = all.withInformation(top.parameters());
      return Errors.jointly(
          form, requireNonNull(exact.information()), requireNonNull(exact.scores()), settings.l2());
    }
    Deadline deadline =
        settings.deadline().isCancelled()
            ? Deadline.start(OptionalDouble.of(HURRIED_SECONDS), () -> false)
            : settings.deadline().share(1.15, 0.4);
    try {
      return new Information(form, top, rows, settings, deadline).errors(workers);
    } catch (Deadline.Passed passed) {
      return null;
    }
  }

  private static List<Finding> ending(Ascent.Climbed top) {
    String fewer = " Fit fewer units, or use a larger --l2.";
    String reason =
        switch (top.ending()) {
          case CONVERGED -> null;
          case STOPPED -> "The fit was stopped, and this is the last network that it had measured.";
          case RUNAWAY ->
              "Any stronger couplings would create a runaway mode of high activity that the data"
                  + " never show, so the fit stopped at the last stable network, whose correlations"
                  + " are weaker than the data's.";
          case STUCK ->
              "No step from this network raised the likelihood, though its top had not been shown"
                  + " to be here. Try a larger --l2.";
          case TOO_NOISY ->
              "The network mixes too slowly for its moments to be measured as closely as the"
                  + " data's."
                  + fewer;
          case TOO_SLOW ->
              "The steps stopped short of the data, as they do when longer ones wake a mode of"
                  + " bursts."
                  + fewer;
          case OTHER_MODES ->
              "A fresh run from dispersed starts does not reproduce the data, so the network has"
                  + " modes that the fit could not weigh."
                  + fewer;
        };
    return reason == null
        ? List.of()
        : List.of(
            Code.NOT_CONVERGED.says(
                "Did not converge in %d steps. The network's moments lie %.2f sampling errors from"
                    + " the data's (epsilon); a second recording would lie at 1.",
                top.steps().size(), top.distance()),
            Code.WHY_NOT_CONVERGED.of(reason));
  }

  private static Fit.Step step(Ascent.Step step) {
    return new Fit.Step(step.number(), step.sweeps(), step.gain(), step.remaining(), step.noise());
  }

  /** Moments as a {@link Fit} holds them. */
  private static double[][] triangle(Form form, double[] moments) {
    int units = form.units();
    double[][] triangle = Form.triangle(units + 1);
    for (int i = 0; i <= units; i++) {
      for (int j = 0; j <= i; j++) {
        triangle[i][j] = j == units ? 1 : i == units ? moments[j] : form.product(moments, i, j);
      }
    }
    return triangle;
  }
}
