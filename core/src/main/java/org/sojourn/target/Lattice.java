package org.sojourn.target;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.sojourn.InputException;
import org.sojourn.Internal;
import org.sojourn.density.Checks;
import org.sojourn.kernel.random.Randomness;

/**
 * A periodic lattice of one to four dimensions, whose sites are numbered with the last coordinate
 * changing fastest.
 */
@Internal
public record Lattice(List<Integer> sides) {
  /** How the couplings are drawn. */
  @Internal
  public enum Couplings {
    FERRO,
    PM,
    GAUSS
  }

  /** Reads a name such as 64x64. */
  public static Lattice named(String name) {
    if (!name.matches("(?i)[1-9]\\d{0,7}([x×][1-9]\\d{0,7}){0,3}")) {
      throw new InputException(
          "a lattice is one to four sides, as in 64x64 or 16x16x16, not '%s'", name);
    }
    Lattice lattice =
        new Lattice(Arrays.stream(name.split("[xX×]")).map(Integer::valueOf).toList());
    Checks.size(
        (long) lattice.sides.stream().mapToDouble(side -> side).reduce(1, (a, b) -> a * b),
        Checks.MAX_VARIABLES);
    return lattice;
  }

  public String name() {
    return sides.stream().map(String::valueOf).collect(Collectors.joining("x"));
  }

  /** E = −Σ Jᵢⱼsᵢsⱼ − h·Σ sᵢ. Along a side of 2, each pair is joined twice. */
  public QuadraticModel ising(Couplings couplings, long seed, double field) {
    int size = sides.stream().reduce(1, (a, b) -> a * b);
    QuadraticModel model = QuadraticModel.ising(size);
    // Apart from every run's streams, so that the same number may serve as both seeds.
    Randomness random = new Randomness(seed ^ 0x15_1A_6CL << 32, 0);
    for (int site = 0; site < size; site++) {
      model.addLinear(site, -field);
      int stride = size;
      for (int side : sides) {
        stride /= side;
        if (side > 1) {
          double coupling =
              switch (couplings) {
                case FERRO -> 1;
                case PM -> 2 * random.below(2) - 1;
                case GAUSS -> random.gaussian();
              };
          model.addPair(
              site, site + (site / stride % side == side - 1 ? 1 - side : 1) * stride, -coupling);
        }
      }
    }
    return model;
  }
}
