package org.sojourn.fit;

/** Each unit's distribution given the others, whose pull on it is its field. One thread owns it. */
public final class Conditionals {

  private static final double NEGLIGIBLE = 1e-9;

  /** Past this field, a ratio may not be the product of two doubles. */
  private static final double LARGEST_FIELD = 300;

  /** The weights between different units. */
  public final double[][] couplings;

  public final double[] biases;

  /** The last unit's weight for each count, as far as {@link #weigh} went. */
  public final double[] weights;

  private final double[][] logRatios;
  private final double[][] ratios;

  public Conditionals(Form form, double[] parameters) {
    couplings = form.weights(parameters);
    biases = form.biases(parameters);
    Refractory term = form.term();
    int steps = term == null ? 1 : term.highestCount();
    weights = new double[steps + 1];
    logRatios = new double[form.units()][steps];
    ratios = new double[form.units()][steps];
    for (int i = 0; i < form.units(); i++) {
      for (int y = 0; y < steps; y++) {
        logRatios[i][y] =
            term == null
                ? 0
                : couplings[i][i] * y - Math.exp(term.a1() * y + term.a0()) - Math.log(y + 1);
        ratios[i][y] = Math.exp(logRatios[i][y]);
      }
      couplings[i][i] = 0;
    }
  }

  /** Fills {@link #weights}, up to a factor, and returns how many counts matter. */
  public int weigh(int unit, double field) {
    double[] own = ratios[unit];
    double scale = Math.exp(field);
    double weight = 1;
    double top = 1;
    int y = 0;
    weights[0] = 1;
    while (y < own.length && weight > NEGLIGIBLE * top) {
      weight *=
          field < LARGEST_FIELD
              ? scale * own[y]
              : Math.exp(Math.min(LARGEST_FIELD, field + logRatios[unit][y]));
      weights[++y] = weight;
      top = weight > top ? weight : top;
      if (top > 1e100) {
        for (int earlier = 0; earlier <= y; earlier++) {
          weights[earlier] /= top;
        }
        weight = top = 1;
      }
    }
    return y + 1;
  }
}
