package org.sojourn.learn;

import java.util.List;
import java.util.Set;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.fit.Form;
import org.sojourn.fit.Refractory;
import org.sojourn.target.Target;

/**
 * A network's parameters. Its last {@code hidden} units are never observed.
 *
 * @param a0 a refractory coefficient, which the binary family ignores
 * @param a1 the other refractory coefficient
 */
public record Network(
    Family family,
    List<String> labels,
    double[][] weights,
    double[] biases,
    int hidden,
    double a0,
    double a1) {
  /** Marks a cell of a data row that was not observed. */
  public static final int MISSING = -1;

  public Network {
    Checks.weights(weights, biases);
    labels = List.copyOf(labels);
    if (labels.size() != biases.length || Set.copyOf(labels).size() != labels.size()) {
      throw new InputException(
          "the %d units need as many different labels, but have %d",
          biases.length, Set.copyOf(labels).size());
    }
    if (hidden < 0 || hidden >= biases.length) {
      throw new InputException("%d of the %d units cannot be hidden", hidden, biases.length);
    }
  }

  /** The number of units that a data row holds. */
  public int visible() {
    return biases.length - hidden;
  }

  /** The network's distribution over all its units. */
  public Target target() {
    return (family == Family.BINARY
            ? Target.boltzmann(weights, biases)
            : Target.neural(weights, biases, a0, a1))
        .withLabels(labels);
  }

  Form form() {
    return new Form(biases.length, hidden, family == Family.BINARY ? null : new Refractory(a0, a1));
  }

  double[] parameters() {
    return form().parameters(weights, biases);
  }
}
