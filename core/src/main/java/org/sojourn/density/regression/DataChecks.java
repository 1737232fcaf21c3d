package org.sojourn.density.regression;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.residuals.Residuals.DEPENDENT;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.Code;
import org.sojourn.Finding;
import org.sojourn.InputException;

/** What is wrong with a regression's data, or worth a word. */
public record DataChecks(Predictors data, List<String> labels) {
  private static final int NAMES_SHOWN = 5;

  /** Correlations that were rounded to three digits can make scores miss by about this. */
  private static final double ROUNDED = 1e-4;

  /** A residual variance this far below zero is more than rounding. */
  private static final double IMPOSSIBLE = -0.05;

  /** Predictors that are always in must each keep this share of their variance. */
  private static final double HELD_VARIANCE = 1e-6;

  /** A coefficient's square must fit in a double. */
  private static final int MOST_DIGITS = 140;

  /** Refuses what no run could use, and returns the notes and warnings on the rest. */
  public List<Finding> findings(int[] held) {
    List<Finding> findings = new ArrayList<>();
    if (!data.isTable()) {
      checkPairs(findings);
      checkStrongest();
    }
    checkHeld(held);
    for (int j = 0; j < data.size(); j++) {
      if (!data.isConstant(j) && !(Math.abs(Math.log10(data.units()[j])) < MOST_DIGITS)) {
        throw new InputException(
            "the units of '%s' and of the response are too far apart to give its coefficient's"
                + " variance; rescale one",
            labels.get(j));
      }
    }
    int[] constant = IntStream.range(0, data.size()).filter(data::isConstant).toArray();
    if (constant.length > 0) {
      findings.add(
          Code.ASSUMPTION.says(
              "%,d predictor(s) have one value in every row, so no model holds them: %s.",
              constant.length, names(IntStream.of(constant), labels)));
    }
    noteRepeats(findings);
    return findings;
  }

  /** The first few, in quotes. */
  public static String names(IntStream predictors, List<String> labels) {
    int[] all = predictors.toArray();
    return IntStream.of(all)
            .limit(NAMES_SHOWN)
            .mapToObj(j -> "'" + labels.get(j) + "'")
            .collect(Collectors.joining(", "))
        + (all.length > NAMES_SHOWN ? " and " + (all.length - NAMES_SHOWN) + " more" : "");
  }

  static InputException contradiction(IntStream predictors, List<String> labels) {
    return new InputException(
        "the z-scores contradict the correlations: %s would together explain more than all of the"
            + " response. Check the number of rows, the order of the predictors and the signs of"
            + " their scores",
        names(predictors, labels));
  }

  private void checkPairs(List<Finding> findings) {
    double[] r = data.withResponse();
    // The square of the correlation that has a z-score of 4.
    double clear = 16 / (14.0 + data.rows());
    boolean warned = false;
    for (int a = 0; a < data.size(); a++) {
      double[] row = data.gram().row(a);
      double first = r[FIRST + a];
      for (int b = 0; b < a; b++) {
        double rho = row[FIRST + b];
        double second = r[FIRST + b];
        if (first * first + second * second - 2 * rho * first * second > 1 - rho * rho + ROUNDED) {
          throw contradiction(IntStream.of(b, a), labels);
        }
        boolean opposed = rho * rho > 0.64 && rho * first * second < -clear;
        boolean apart = rho * rho > 1 - DEPENDENT && Math.pow(first - rho * second, 2) > clear / 4;
        if ((opposed || apart) && !warned) {
          warned = true;
          findings.add(
              Code.DOUBTFUL_INPUT.says(
                  "'%s' and '%s' have a correlation of %.3f, which their z-scores go against. Check"
                      + " that the scores and the correlations count the same allele or direction.",
                  labels.get(b), labels.get(a), rho));
        }
      }
    }
  }

  /** Takes in the strongest predictors that differ from each other, and looks at all the others. */
  private void checkStrongest() {
    LeastSquares fit = new LeastSquares(data);
    Comparator<Integer> byStrength =
        Comparator.comparingDouble(j -> -Math.abs(data.withResponse()[FIRST + j]));
    for (int j : IntStream.range(0, data.size()).boxed().sorted(byStrength).toList()) {
      if (fit.size() < 10 && fit.residualVariance(j) > 0.3) {
        fit.add(j);
      }
    }
    for (int j = 0; j < data.size(); j++) {
      if (fit.residualVariance(j) < IMPOSSIBLE) {
        throw new InputException(
            "no data can have these correlations: those of '%s' with %s do not fit together",
            labels.get(j), names(IntStream.range(0, fit.size()).map(fit::member), labels));
      }
    }
  }

  private void checkHeld(int[] held) {
    LeastSquares fit = new LeastSquares(data);
    for (int j : held) {
      if (data.isConstant(j)) {
        throw new InputException(
            "'%s' has one value in every row, so it cannot be included; an intercept always is",
            labels.get(j));
      }
      fit.add(j);
      if (fit.largestInflation() > 1 / HELD_VARIANCE) {
        throw new InputException(
            "'%s' cannot be included, because it follows from the other included predictors and the"
                + " intercept",
            labels.get(j));
      }
      if (!data.isTable() && fit.unexplained() < 0) {
        throw contradiction(IntStream.range(0, fit.size()).map(fit::member), labels);
      }
    }
  }

  /** Columns that repeat each other have the same correlations, so sorting brings them together. */
  private void noteRepeats(List<Finding> findings) {
    int[] varying = IntStream.range(0, data.size()).filter(j -> !data.isConstant(j)).toArray();
    if (varying.length == 0) {
      return;
    }
    double[] row = data.gram().row(varying[0]);
    Comparator<Integer> bySignature =
        Comparator.comparingDouble(
            j -> Math.abs(row[FIRST + j] + Math.PI * data.withResponse()[FIRST + j]));
    List<Integer> sorted = IntStream.of(varying).boxed().sorted(bySignature).toList();
    int[] repeats =
        IntStream.range(1, sorted.size())
            .filter(
                k -> Math.pow(data.gram().at(sorted.get(k), sorted.get(k - 1)), 2) > 1 - DEPENDENT)
            .toArray();
    if (repeats.length > 0) {
      findings.add(
          Code.ASSUMPTION.says(
              "%,d predictor(s) repeat another, apart from units, as %s do. No model holds both, so"
                  + " they share their probability.",
              repeats.length,
              names(
                      IntStream.of(sorted.get(repeats[0] - 1), sorted.get(repeats[0])).sorted(),
                      labels)
                  .replace("', '", "' and '")));
    }
  }
}
